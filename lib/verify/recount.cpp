#include "lib/verify/recount.h"
#include "lib/witness/file.h"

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

Counted& Counted::operator+=(const Counted& other) {
  costs += other.costs;
  primitives += other.primitives;
  overcounted += other.overcounted;
  return *this;
}

Costs Counted::as_in_version(std::uint64_t version) const {
  Costs recorded = costs;
  if (version == 1) recorded[Cost::critical] += overcounted;
  std::fill(recorded.counts.begin() + costs_claimed_in(version), recorded.counts.end(), 0);
  return recorded;
}

Counted Recount::count(const Event& event) {
  const ProcessId p = event.process;
  Costs costs;
  if (event.op == Op::try_) cells_of_passage_.erase(p);
  if (event.op == Op::try_) leaving_.erase(p);
  if (event.op == Op::exit) leaving_.insert(p);
  if (event.op == Op::fence) costs[Cost::fences] = 1;
  if (!has_cell(event.op) || continues_write(event.op) || event.buffered) return {costs};

  Cell& cell = cells_[event.cell];
  const bool remote = program_.home(event.cell) != p;
  const bool reads = event.op == Op::read;
  if (!reads) cell.copies.clear();
  if (event.stored) cell.smart_copies.clear();
  const bool had_copy = !cell.copies.insert(p).second;
  const bool had_smart_copy = !cell.smart_copies.insert(p).second;
  const auto [past, is_first] = pasts_.try_emplace({p, event.cell});

  costs[Cost::steps] = 1;
  costs[Cost::dsm] = remote;
  costs[Cost::cc_wb] = write_back_misses(cell, event, had_copy);
  costs[Cost::cc_wt] = !(reads && had_copy);
  costs[Cost::cc_smart] = !(reads && had_smart_copy);
  costs[Cost::cc_update] = event.stored || is_first;
  costs[Cost::critical] = remote && past->second.finds_critical(event, cell.last_write);
  costs[Cost::state_change] =
      event.op == Op::commit || event.op == Op::invoke || event.changed_state;
  costs[Cost::distinct] = cells_of_passage_[p].insert(event.cell).second;

  costs[Cost::step_time] = !event.waits;
  costs[Cost::exit_steps] = leaving_.contains(p);

  const bool overcounted = remote && reads && past->second.read && !past->second.plainly_read;
  past->second.add(event, ++accesses_);
  if (event.stored) cell.last_write = accesses_;
  return {costs, is_read_modify_write(event.op), overcounted};
}

}  // namespace adversary
