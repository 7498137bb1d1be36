// Figure 1 read literally, with the order searched afresh at every step: an oracle for the
// incremental construction. It is for locks that have no fault.
#pragma once

#include <algorithm>

#include "constructions/metasteps/construct.h"
#include "lib/machine/process.h"

namespace adversary::testing {

// For each metastep, whether it is `top` or below it.
inline std::vector<bool> down_set(const std::vector<metasteps::Metastep>& all,
                                  metasteps::MetastepId top) {
  std::vector<bool> below(all.size());
  std::vector<metasteps::MetastepId> stack = {top};
  while (!stack.empty()) {
    const metasteps::MetastepId id = stack.back();
    stack.pop_back();
    if (id == metasteps::no_metastep || below[id]) continue;
    below[id] = true;
    for_each_predecessor(all[id], [&](metasteps::MetastepId next) { stack.push_back(next); });
  }
  return below;
}

class FigureOne {
 public:
  using Id = metasteps::MetastepId;

  FigureOne(const Program& program, const Order& order) : program_(program) {
    for (const std::uint32_t p : order) generate(ProcessId{p});
  }

  const std::vector<metasteps::Metastep>& metasteps() const { return all_; }

 private:
  void generate(ProcessId p) {
    ProcessState state = initial_state(program_, p);
    Id last = metasteps::no_metastep;
    for (Step step; step.op != Op::rem;) {
      step = poised(program_, p, state);
      const auto after = [&](Value result) {
        ProcessState next = state;
        advance(program_, p, next, step.op == Op::read ? result : Value::nil());
        return next;
      };
      const std::vector<Id> writes = not_below(last, Op::write, step);
      const auto host = std::find_if(writes.begin(), writes.end(), [&](Id id) {
        return step.op == Op::write || after(values_[id]) != state;
      });
      if (host != writes.end()) {
        all_[*host].joined_steps.push_back({p, last, step.op});
        last = *host;
        state = after(values_[last]);
        continue;
      }
      metasteps::Metastep made{.op = step.op, .owner = p, .previous = last, .cell = step.cell};
      if (step.op == Op::write) made.prereads = maximal(not_below(last, Op::read, step));
      for (const Id id : made.prereads) all_[id].is_preread = true;
      state = after(step.op == Op::read ? present_value(step.cell) : Value::nil());
      last = static_cast<Id>(all_.size());
      all_.push_back(made);
      values_.push_back(step.operand);
    }
  }

  // The metasteps of this type on the step's register that are not below `top`.
  std::vector<Id> not_below(Id top, Op op, const Step& step) const {
    std::vector<Id> found;
    if (!has_cell(step.op)) return found;
    const std::vector<bool> below = down_set(all_, top);
    for (Id id = 0; id < all_.size(); ++id) {
      if (all_[id].op == op && all_[id].cell == step.cell && !below[id]) found.push_back(id);
    }
    return found;
  }

  std::vector<Id> maximal(const std::vector<Id>& ids) const {
    std::vector<Id> tops = ids;
    for (const Id upper : ids) {
      const std::vector<bool> below = down_set(all_, upper);
      std::erase_if(tops, [&](Id id) { return id != upper && below[id]; });
    }
    return tops;
  }

  Value present_value(CellId cell) const {
    Value value = program_.initial_value(cell);
    for (Id id = 0; id < all_.size(); ++id) {
      if (all_[id].op == Op::write && all_[id].cell == cell) value = values_[id];
    }
    return value;
  }

  const Program& program_;
  std::vector<metasteps::Metastep> all_;
  std::vector<Value> values_;  // By metastep: what its winner writes.
};

}  // namespace adversary::testing
