// Follows an execution with the lock's ghost code and invariants, which the lock itself runs
// without.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/machine/invariants.h"
#include "lib/machine/machine.h"

namespace adversary {

// The most steps on ghost cells that may follow one step.
inline constexpr std::uint32_t max_ghost_steps = 1U << 24;
[[noreturn]] void cut_ghost_code_short();

// Both the constructor and take() may throw CutShort.
class Monitor {
 public:
  // From Program::watched().
  Monitor(const ProgramPtr& watched, MemoryModel model);

  // The lock must allow the move, and there must be no breach yet.
  void take(const Move& move);
  const std::optional<Breach>& breach() const { return breach_; }

 private:
  // What an invariant saw when it last held. It holds still while none of that has changed.
  struct Evidence {
    absl::flat_hash_map<CellId, Value> cells;
    absl::flat_hash_map<ProcessId, absl::InlinedVector<std::pair<std::uint32_t, Value>, 2>> answers;
  };

  bool is_stale(const Evidence& evidence, ProcessId p) const;
  void test(std::size_t invariant);

  Machine machine_;
  std::vector<Evidence> evidence_;
  std::vector<CellId> changed_;
  std::optional<Breach> breach_;
};

}  // namespace adversary
