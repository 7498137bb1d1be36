#include "lib/verify/recount.h"

namespace adversary {

bool Recount::write_back_misses(Cell& cell, const Event& event, bool had_copy) {
  if (cell.exclusive == event.process) return false;
  if (event.op == Op::read) {
    cell.exclusive.reset();
    return !had_copy;
  }
  cell.exclusive = event.process;
  return true;
}

bool Recount::is_critical(Cell& cell, const Event& event) {
  if (event.op == Op::read) return ever_read_.emplace(event.process, event.cell).second;
  const bool wrote_last = cell.writer == event.process;
  if (!event.stored) return cell.failed_since_write.insert(event.process).second && !wrote_last;
  cell.writer = event.process;
  cell.failed_since_write.clear();
  return !wrote_last;
}

Costs Recount::cost_of(const Event& event) {
  const ProcessId p = event.process;
  Costs costs;
  if (event.op == Op::try_) cells_of_passage_.erase(p);
  if (event.op == Op::fence) costs[Cost::fences] = 1;
  if (!has_cell(event.op) || event.op == Op::respond || event.buffered) return costs;

  Cell& cell = cells_[event.cell];
  const bool remote = program_.home(event.cell) != p;
  const bool reads = event.op == Op::read;
  if (!reads) cell.copies.clear();
  if (event.stored) cell.smart_copies.clear();
  const bool had_copy = !cell.copies.insert(p).second;
  const bool had_smart_copy = !cell.smart_copies.insert(p).second;
  const bool had_updated_copy = !ever_accessed_.emplace(p, event.cell).second;

  costs[Cost::steps] = 1;
  costs[Cost::dsm] = remote;
  costs[Cost::cc_wb] = write_back_misses(cell, event, had_copy);
  costs[Cost::cc_wt] = !(reads && had_copy);
  costs[Cost::cc_smart] = !(reads && had_smart_copy);
  costs[Cost::cc_update] = event.stored || !had_updated_copy;
  costs[Cost::critical] = is_critical(cell, event) && remote;
  costs[Cost::state_change] =
      event.op == Op::commit || event.op == Op::invoke || event.changed_state;
  costs[Cost::distinct] = cells_of_passage_[p].insert(event.cell).second;
  return costs;
}

}  // namespace adversary
