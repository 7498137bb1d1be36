// A process's solo computation (section 7.2), made only as far as it is asked for.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/base/budget.h"
#include "lib/machine/process.h"

namespace adversary::covering {

class Solo {
 public:
  Solo(const Program& program, ProcessId p) : state_(initial_state(program, p)) {}

  Step poised(const Program& program, ProcessId p) const {
    return adversary::poised(program, p, state_);
  }
  // A transition, the first read of a cell or the first write to it; or a fault, which ends all.
  bool is_critical(const Step& step) const;
  // Takes the poised step, and returns what it read.
  Value take(const Program& program, ProcessId p, const Step& step);

  std::uint32_t steps() const { return steps_; }
  // For a SpinWatch. The cell must have been accessed.
  const ProcessState& processor(ProcessId /*p*/) const { return state_; }
  Value cell(CellId id) const {
    const Known& known = cells_[place_of(id)];
    return {known.number, known.kind};
  }
  // In the order of their first access.
  std::vector<CellId> cells_read() const;
  void forget_cells() {
    std::vector<Known>().swap(cells_);
    index_.clear();
  }

 private:
  // Packed: a million processes each have a few.
  struct Known {
    CellId cell{};
    std::int64_t number = 0;
    Value::Kind kind = Value::Kind::nil;
    bool read = false;
    bool written = false;
  };
  using Index = absl::flat_hash_map<CellId, std::uint32_t>;

  std::size_t place_of(CellId cell) const;

  ProcessState state_;
  std::vector<Known> cells_;
  std::vector<Index> index_;  // One, once there are too many cells to scan.
  std::uint32_t steps_ = 0;
};

// Runs solo segments, and counts their steps against a limit.
class Soloists {
 public:
  Soloists(const Program& program, const Budget& budget);

  const Program& program() const { return program_; }
  const Solo& operator[](ProcessId p) const { return solos_[index(p)]; }
  Step poised(ProcessId p) const { return solos_[index(p)].poised(program_, p); }
  std::uint64_t steps_taken() const { return budget_.steps_taken(); }

  // Appends the next segment to `steps`; it must not be that of `enter`. Throws Stop at the limit,
  // and if the process faults or never comes to another critical event.
  void run_segment(ProcessId p, std::vector<Step>& steps);
  // It takes no further step.
  void release(ProcessId p) { solos_[index(p)].forget_cells(); }

 private:
  const Program& program_;
  std::vector<Solo> solos_;
  Budget budget_;
};

}  // namespace adversary::covering
