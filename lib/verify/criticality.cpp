#include "lib/verify/criticality.h"

#include <fmt/core.h>

namespace adversary {

bool AccessHistory::is_critical(const Event& e, AccessTime last_write) const {
  // Ben-Baruch and Hendler's Definition 2: the first read, and a write over another's or none.
  const bool wrote_last = last_write != 0 && last_write == write;
  if (e.op == Op::read) return !read;
  if (e.stored) return !wrote_last;
  // Kim's section 5.1.3 says the same, and adds the first failing comparison after each write.
  return !wrote_last && (failure == 0 || failure < last_write);
}

void AccessHistory::add(const Event& e, AccessTime position) {
  // By Kim's section 5.1.1 an event reads every variable whose value it gets, as a primitive does.
  const bool only_writes = e.op == Op::write || e.op == Op::commit || e.op == Op::invoke;
  read = read || !only_writes;
  plainly_read = plainly_read || e.op == Op::read;
  access = position;
  if (e.op != Op::read) (e.stored ? write : failure) = position;
}

// Erasing only removes other processes' writes, so erasing all of them covers every subset.
Criticality judge_criticality(const Program& program, const std::vector<Event>& events,
                              const std::set<ProcessId>& visible) {
  std::map<std::pair<ProcessId, CellId>, AccessHistory> histories;
  std::map<CellId, AccessTime> last_write;
  std::map<CellId, AccessTime> last_visible_write;
  Criticality result;
  for (std::size_t position = 1; position <= events.size(); ++position) {
    const Event& e = events[position - 1];
    result.counts.try_emplace(e.process);
    if (!has_cell(e.op) || e.buffered) continue;
    AccessHistory& own = histories[{e.process, e.cell}];
    if (program.home(e.cell) != e.process && own.is_critical(e, last_write[e.cell])) {
      ++result.counts[e.process];
      result.overwrites += e.op != Op::read && (own.write != 0 || own.failure != 0);
      if (!result.unstable &&
          !own.is_critical(e, std::max(own.write, last_visible_write[e.cell]))) {
        result.unstable =
            fmt::format("p{}'s {} of {} is critical only through an invisible process",
                        index(e.process), name(e.op), program.cell_name(e.cell));
      }
    }
    own.add(e, position);
    if (e.stored) {
      last_write[e.cell] = position;
      if (visible.contains(e.process)) last_visible_write[e.cell] = position;
    }
  }
  return result;
}

}  // namespace adversary
