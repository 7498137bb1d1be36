// Follows an execution with the lock's ghost code and invariants, which the lock itself runs
// without.
#pragma once

#include <functional>
#include <span>

#include <absl/container/flat_hash_map.h>

#include "lib/machine/invariants.h"
#include "lib/machine/machine.h"
#include "lib/machine/spin.h"

namespace adversary {

// The most steps on ghost cells that may follow one step.
inline constexpr std::uint32_t max_ghost_steps = 1U << 24;
[[noreturn]] void cut_ghost_code_short();

struct GhostChange {
  CellId cell{};
  Value before;
  Value after;
  std::uint32_t line = 0;  // Packed; of the last write to the cell.
};

// Both the constructor and take() may throw CutShort.
class Monitor {
 public:
  // From Program::watched().
  Monitor(const ProgramPtr& watched, MemoryModel model);

  // The lock must allow the move, and there must be no breach yet. After a FailedAssumption the
  // monitor is as it was before.
  void take(const Move& move);
  // Takes the moves again and again, and tells `taken` of each. They must be a cycle of the lock's
  // own state. It returns at a breach, or when the ghosts repeat too. Otherwise it throws
  // FailedAssumption, or CutShort if it cannot tell how the repetition ends.
  void repeat(std::span<const Move> cycle, const std::function<void(const Move&)>& taken);

  const std::optional<Breach>& breach() const { return breach_; }
  const Machine& machine() const { return machine_; }
  // What the ghost code of the last move did, in the order of each cell's first write.
  const std::vector<GhostChange>& ghost_changes() const { return ghost_changes_; }
  // Of the ghosts and of the processes' states, if an assumption depends on a ghost. Otherwise it
  // is always 0, as no ghost can then keep a cycle from repeating.
  std::uint64_t hash() const { return hash_; }

 private:
  // What an invariant saw when it last held. It holds still while none of that has changed.
  struct Evidence {
    absl::flat_hash_map<CellId, Value> cells;
    absl::flat_hash_map<ProcessId, absl::InlinedVector<std::pair<std::uint32_t, Value>, 2>> answers;
  };

  void run_with_ghost_code(const Move& move);
  void run_ghost_step(ProcessId p);
  bool is_stale(const Evidence& evidence, ProcessId p) const;
  void test(std::size_t invariant);

  Machine machine_;
  bool can_be_refused_;
  bool keeps_hash_;
  Changes<Machine> undo_;
  std::uint64_t hash_ = 0;
  std::vector<std::pair<CellId, Value>> ghost_reads_;
  std::vector<GhostChange> ghost_changes_;
  absl::flat_hash_map<CellId, std::size_t> place_of_change_;
  std::vector<Evidence> evidence_;
  std::vector<CellId> changed_;
  std::optional<Breach> breach_;
};

}  // namespace adversary
