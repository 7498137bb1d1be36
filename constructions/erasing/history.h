// Tracks the active processes and the stages of a construction, and extracts its witness.
#pragma once

#include <map>

#include "constructions/erasing/computation.h"
#include "constructions/erasing/run_record.h"
#include "constructions/erasing/snapshot.h"
#include "constructions/erasing/stop.h"

namespace adversary::erasing {

// The sizes of the computation at some moment.
struct Checkpoint {
  std::size_t length = 0;
  std::size_t erased = 0;
  std::size_t promoted = 0;

  static Checkpoint of(const ErasableComputation& c) {
    return {c.length(), c.erased().size(), c.promoted().size()};
  }
};

class History {
 public:
  // H_1 of Kim, H_0 of Ben-Baruch and Hendler: every process takes its `try`.
  void start_all(ErasableComputation& c);

  const std::vector<ProcessId>& active() const { return active_; }
  bool has_two_active() const { return active_.size() >= 2; }
  // Drops from active() those that are no longer invisible.
  void update_active(const ErasableComputation& c);

  // Returns nothing if too many processes are active. The caller fills in the events and graphs,
  // and close_snapshot() adds who was erased or rolled forward since `begin`.
  std::optional<StageSnapshot> open_snapshot() const;
  static void close_snapshot(StageSnapshot& snapshot, const ErasableComputation& c,
                             const Checkpoint& begin);

  // Records that the next stage began at `position`. Stages at one position keep their order.
  void mark_stage(std::size_t position) { stages_.emplace(position, stages_.size()); }
  // The computation is regular here, so a witness may end here.
  void mark_regular(const ErasableComputation& c) { regular_.push_back(Checkpoint::of(c)); }

  // By the Progress property a survivor finishes once the others are erased.
  void finish_alone(ErasableComputation& c, ProcessId survivor);

  // Both fill in the witness's moves and the starts of its stages. The first stops after the round
  // in which promoted()[victim] finished, because later rounds only add contention.
  void extract_passage(const ErasableComputation& c, std::size_t victim, RunRecord& record) const;
  void extract_stop(ErasableComputation& c, const EarlyStop& stop, RunRecord& record) const;

 private:
  void erase_all_but(ErasableComputation& c, const std::vector<ProcessId>& kept) const;
  void extract(const ErasableComputation& c, std::size_t end,
               std::optional<std::size_t> cycle_start, RunRecord& record,
               const std::vector<bool>& left_out = {}) const;

  std::vector<ProcessId> active_;
  std::vector<Checkpoint> regular_;
  std::multimap<std::size_t, std::size_t> stages_;  // This maps positions to stage numbers.
  std::optional<ProcessId> survivor_;
};

}  // namespace adversary::erasing
