// Finds, from the transition table alone, the transitions that may lie on a cycle in which somebody
// is stuck. On a global cycle, each process and each cell goes round a cycle of its own states.
// That rules out most transitions, so the search for cycles can skip most states.
#pragma once

#include "lib/search/transitions.h"

namespace adversary::search {

class CycleCandidates {
 public:
  // A starving victim stays within one of its local loops. Each loop is a separate case, and has a
  // bit in this set. Without a victim there is one case, in which nobody enters or finishes.
  using Cases = std::uint64_t;

  // The pruning stops after it has looked at about `effort` transitions.
  CycleCandidates(const Transitions& transitions, std::uint32_t n, std::optional<ProcessId> victim,
                  std::uint64_t effort);

  Cases of(std::uint32_t label) const { return of_label_[label]; }
  // Returns the cases in which process p can move from this local state.
  Cases of(std::uint32_t p, std::uint32_t local) const {
    return of_local_[first_local_[p] + local];
  }
  // Returns the cases in which somebody may enter or finish.
  Cases with_progress() const { return with_progress_; }

 private:
  using Labels = std::vector<std::uint32_t>;

  std::vector<std::uint32_t> local_cycles(const Labels& labels);
  std::vector<std::uint32_t> cell_cycles(const Labels& labels);
  void narrow(Labels& labels);
  void prune_by_victim(const Labels& labels, std::vector<std::uint32_t>& cycles);
  void record(const Labels& labels, Cases bit);

  const Transitions& transitions_;
  std::optional<ProcessId> victim_;
  std::uint64_t effort_;
  std::uint64_t spent_ = 0;
  std::vector<std::uint32_t> first_local_ = {0};  // Each process's entries in of_local_ start here.
  std::vector<Cases> of_label_;
  std::vector<Cases> of_local_;
  Cases with_progress_ = 0;
};

}  // namespace adversary::search
