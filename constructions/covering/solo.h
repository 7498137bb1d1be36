// A process's solo computation (section 7.2), which is extended on demand.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/base/budget.h"
#include "lib/machine/process.h"

namespace adversary::covering {

class SoloRun {
 public:
  SoloRun(const Program& program, ProcessId p) : state_(initial_state(program, p)) {}

  Step poised(const Program& program, ProcessId p) const {
    return adversary::poised(program, p, state_);
  }
  // Transitions and the first read and first write of each cell are critical. So is a fault.
  bool is_critical(const Step& step) const;
  // Takes the poised step, and returns what it read.
  Value take(const Program& program, ProcessId p, const Step& step);

  std::uint32_t steps() const { return steps_; }
  // CycleDetector calls these two. The cell must have been accessed.
  const ProcessState& processor(ProcessId /*p*/) const { return state_; }
  Value cell(CellId id) const {
    const AccessedCell& accessed = cells_[index_of(id)];
    return {accessed.number, accessed.kind};
  }
  // The cells are in the order of their first access.
  std::vector<CellId> cells_read() const;
  void forget_cells() {
    std::vector<AccessedCell>().swap(cells_);
    index_.clear();
  }

 private:
  // The value is unpacked to save padding, as a million processes may each have a few of these.
  struct AccessedCell {
    CellId cell{};
    std::int64_t number = 0;
    Value::Kind kind = Value::Kind::nil;
    bool read = false;
    bool written = false;
  };
  using Index = absl::flat_hash_map<CellId, std::uint32_t>;

  std::size_t index_of(CellId cell) const;

  ProcessState state_;
  std::vector<AccessedCell> cells_;
  std::vector<Index> index_;  // This holds one index once there are too many cells to scan.
  std::uint32_t steps_ = 0;
};

// Runs solo segments, and counts their steps against a limit.
class SoloRuns {
 public:
  SoloRuns(const Program& program, const Budget& budget);

  const SoloRun& operator[](ProcessId p) const { return solos_[index(p)]; }
  Step poised(ProcessId p) const { return solos_[index(p)].poised(program_, p); }
  std::uint64_t steps_taken() const { return budget_.steps_taken(); }

  // Appends the next segment, which must not be that of `enter`, to `steps`. Throws EarlyStop at
  // the limit, and if the process faults or never reaches another critical event.
  void run_segment(ProcessId p, std::vector<Step>& steps);
  // Frees the memory of a process that will take no further step.
  void release(ProcessId p) { solos_[index(p)].forget_cells(); }

 private:
  const Program& program_;
  std::vector<SoloRun> solos_;
  Budget budget_;
};

}  // namespace adversary::covering
