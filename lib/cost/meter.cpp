#include "lib/cost/meter.h"

namespace adversary {

Costs Meter::charge(const Event& event) {
  const ProcessId p = event.process;
  Costs costs;
  if (!is_access(event)) {
    if (event.op == Op::try_) ++processes_[p].passage;
    costs[Cost::fences] = is_charged(Cost::fences, event.op);
    return costs;
  }

  auto& [touches, number] = cells_[event.cell];
  if (number == 0) number = ++cells_met_;
  auto& [passage, copies] = processes_[p];
  Copy& copy = copies[number];
  Standing standing = copy.passage == passage ? copy.standing : copy.standing.in_next_passage();
  for (std::size_t kind = 0; kind < touches.size(); ++kind) {
    if (touches[kind] != copy.seen[kind])
      standing = standing.after_another(static_cast<Touch>(kind));
  }

  const Access access = Access::of(event, program_.home(event.cell) == p);
#pragma GCC unroll 16
  for (std::size_t i = 0; i < cost_names.size(); ++i)
    costs.counts[i] = is_charged(static_cast<Cost>(i), access, standing);
  for (std::size_t kind = 0; kind <= static_cast<std::size_t>(access.touch()); ++kind)
    ++touches[kind];
  copy = {touches, passage, standing.after_own(access)};
  return costs;
}

}  // namespace adversary
