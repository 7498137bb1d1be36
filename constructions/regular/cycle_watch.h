// Tells, exactly, when a computation has come back to an earlier state.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "constructions/regular/computation.h"

namespace adversary::regular {

// Remembers only what has changed since the watch began, so it costs no more than the steps.
class Changes {
 public:
  // Call before each step.
  void note(const Computation& c, ProcessId p, const Step& step) {
    if (!states_.contains(p)) states_[p] = {c.state(p), {c.buffer(p).begin(), c.buffer(p).end()}};
    if (has_cell(step.op) && step.op != Op::read)
      values_.try_emplace(step.cell, c.value(step.cell));
  }

  bool moved(ProcessId p) const { return states_.contains(p); }

  bool cancel_out(const Computation& c) const {
    for (const auto& [p, before] : states_) {
      if (c.state(p) != before.state || !std::ranges::equal(c.buffer(p), before.buffer))
        return false;
    }
    for (const auto& [cell, value] : values_) {
      if (c.value(cell) != value) return false;
    }
    return true;
  }

  // In no fixed order.
  std::vector<CellId> changed_cells(const Computation& c) const {
    std::vector<CellId> cells;
    for (const auto& [cell, value] : values_) {
      if (c.value(cell) != value) cells.push_back(cell);
    }
    return cells;
  }

 private:
  absl::flat_hash_map<ProcessId, Processor> states_;
  absl::flat_hash_map<CellId, Value> values_;
};

// Brent's method: compare with a mark that is moved up at doubling intervals.
class CycleWatch {
 public:
  explicit CycleWatch(const Computation& c) : mark_(c.length()) {}

  void note(const Computation& c, ProcessId p, const Step& step) { changes_.note(c, p, step); }

  // Call after each step, or each batch of steps.
  bool closed(const Computation& c) {
    if (c.length() > mark_ && changes_.cancel_out(c)) return true;
    if (++checks_ == interval_) {
      interval_ *= 2;
      checks_ = 0;
      mark_ = c.length();
      changes_ = {};
    }
    return false;
  }

  std::size_t cycle_start() const { return mark_; }
  bool moved(ProcessId p) const { return changes_.moved(p); }

 private:
  Changes changes_;
  std::size_t mark_;
  std::uint64_t checks_ = 0;
  std::uint64_t interval_ = 1;
};

}  // namespace adversary::regular
