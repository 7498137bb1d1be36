// Runs a lock's ghost code and invariants alongside an execution, which itself runs without them.
#pragma once

#include <functional>
#include <span>

#include <absl/container/flat_hash_map.h>

#include "lib/machine/invariants.h"
#include "lib/machine/machine.h"
#include "lib/machine/spin.h"

namespace adversary {

// At most this many steps on ghost cells may follow one real step.
inline constexpr std::uint32_t max_ghost_steps = 1U << 24;
[[noreturn]] void throw_ghost_step_limit();

struct GhostChange {
  CellId cell{};
  Value before;
  Value after;
  std::uint32_t line = 0;  // This is the packed line of the last write to the cell.
};

// Both the constructor and take() may throw CutShort.
class Monitor {
 public:
  // `watched` must come from Program::watched().
  Monitor(const ProgramPtr& watched, MemoryModel model);

  // The lock must allow the move, and there must be no breach yet. After a FailedAssumption the
  // monitor is as it was before.
  void take(const Move& move);
  // Repeats a cycle of the lock's ghost-free state, and calls `taken` after each move. It returns
  // at a breach, or when the ghosts repeat too. Otherwise it throws FailedAssumption, or CutShort
  // if it cannot tell how the repetition ends.
  void repeat(std::span<const Move> cycle, const std::function<void(const Move&)>& taken);

  const std::optional<Breach>& breach() const { return breach_; }
  const Machine& machine() const { return machine_; }
  // Returns the ghost cells that the last move changed, in the order of their first writes.
  const std::vector<GhostChange>& ghost_changes() const { return ghost_changes_; }
  // Returns a hash of the ghosts and of the processes' states, if an assumption depends on a ghost.
  // Otherwise it returns 0, as no ghost can then keep a cycle from repeating.
  std::uint64_t hash() const { return hash_; }

 private:
  // Records what an invariant read when it last held. It needs no new test until some of it
  // changes.
  struct ReadSet {
    absl::flat_hash_map<CellId, Value> cells;
    absl::flat_hash_map<ProcessId, absl::InlinedVector<std::pair<std::uint32_t, Value>, 2>> answers;
  };

  void run_with_ghost_code(const Move& move);
  void run_ghost_step(ProcessId p);
  bool is_stale(const ReadSet& read_set, ProcessId p) const;
  void test(std::size_t invariant);

  Machine machine_;
  bool has_assumptions_;
  bool keeps_hash_;
  ChangeLog<Machine> undo_;
  std::uint64_t hash_ = 0;
  std::vector<std::pair<CellId, Value>> ghost_reads_;
  std::vector<GhostChange> ghost_changes_;
  absl::flat_hash_map<CellId, std::size_t> place_of_change_;
  std::vector<ReadSet> read_sets_;
  std::vector<CellId> changed_;
  std::optional<Breach> breach_;
};

}  // namespace adversary
