// The transitions that may lie on a cycle in which somebody is stuck, judged from their table
// alone. On a cycle of the whole, each process and each cell goes round a cycle of its own states.
// That clears most transitions, so the search for cycles can pass over most states.
#pragma once

#include "lib/search/transitions.h"

namespace adversary::search {

class CycleCandidates {
 public:
  // A victim stays within one of its loops, and each is a case of its own, with a bit here. Without
  // a victim there is one case, in which nobody enters or finishes.
  using Cases = std::uint64_t;

  // After looking at about `effort` transitions, it clears no more.
  CycleCandidates(const Transitions& transitions, std::uint32_t n, std::optional<ProcessId> victim,
                  std::uint64_t effort);

  Cases of(std::uint32_t label) const { return of_label_[label]; }
  // The cases in which the process can move from this state of its own.
  Cases of(std::uint32_t p, std::uint32_t local) const {
    return of_local_[first_local_[p] + local];
  }
  // Those in which somebody may enter or finish.
  Cases with_progress() const { return with_progress_; }

 private:
  using Labels = std::vector<std::uint32_t>;

  std::vector<std::uint32_t> local_cycles(const Labels& labels);
  std::vector<std::uint32_t> cell_cycles(const Labels& labels);
  void narrow(Labels& labels);
  void clear_by_victim(const Labels& labels, std::vector<std::uint32_t>& cycles);
  void record(const Labels& labels, Cases bit);

  const Transitions& transitions_;
  std::optional<ProcessId> victim_;
  std::uint64_t effort_;
  std::uint64_t spent_ = 0;
  std::vector<std::uint32_t> first_local_ = {0};  // By process.
  std::vector<Cases> of_label_;
  std::vector<Cases> of_local_;
  Cases with_progress_ = 0;
};

}  // namespace adversary::search
