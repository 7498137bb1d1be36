#include "lib/cost/meter.h"

namespace adversary {

Costs price(const Event& access, const Standing& s) {
  const bool reads = access.op == Op::read;
  const bool critical =
      reads ? !s.has_read : !s.wrote_last && (access.stored || !s.failed_since_write);
  Costs costs;
  costs[Cost::steps] = 1;
  costs[Cost::dsm] = !s.local;
  costs[Cost::cc_wb] = reads ? !s.valid : !s.exclusive;
  costs[Cost::cc_wt] = !reads || !s.valid;
  costs[Cost::cc_smart] = !reads || !s.smart_valid;
  costs[Cost::cc_update] = access.stored || !s.ever_cached;
  costs[Cost::critical] = !s.local && critical;
  costs[Cost::state_change] =
      access.changed_state || access.op == Op::commit || access.op == Op::invoke;
  costs[Cost::distinct] = !s.seen_in_passage;
  return costs;
}

Costs Meter::charge(const Event& event) {
  const ProcessId p = event.process;
  if (!is_access(event)) {
    if (event.op == Op::try_) ++passages_[p];
    Costs costs;
    costs[Cost::fences] = event.op == Op::fence;
    return costs;
  }

  Cell& cell = cells_[event.cell];
  Copy& copy = copies_[{p, event.cell}];
  const std::uint32_t passage = passages_[p];
  const Costs costs = price(event, {.local = program_.home(event.cell) == p,
                                    .valid = copy.attempts == cell.attempts,
                                    .exclusive = cell.exclusive == p,
                                    .smart_valid = copy.stores == cell.stores,
                                    .ever_cached = copy.stores != 0,
                                    .has_read = copy.has_read,
                                    .wrote_last = cell.writer == p,
                                    .failed_since_write = copy.failed_at == cell.stores,
                                    .seen_in_passage = copy.passage == passage});
  if (event.op == Op::read) {
    copy.has_read = true;
    if (cell.exclusive != p) cell.exclusive.reset();
  } else {
    ++cell.attempts;
    cell.exclusive = p;
    if (event.stored) {
      ++cell.stores;
      cell.writer = p;
    } else {
      copy.failed_at = cell.stores;
    }
  }
  copy.attempts = cell.attempts;
  copy.stores = cell.stores;
  copy.passage = passage;
  return costs;
}

}  // namespace adversary
