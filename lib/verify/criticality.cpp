#include "lib/verify/criticality.h"

#include <fmt/core.h>

namespace adversary {
namespace {

// Positions of events count from 1, so that 0 means never.
struct OwnPast {
  bool read = false;
  std::size_t write = 0;
  std::size_t failure = 0;
};

// For a remote access to a cell that was last written at `last_write`.
bool is_critical(const Event& e, const OwnPast& own, std::size_t last_write) {
  // Ben-Baruch and Hendler's Definition 2: the first read, and a write over another's or none.
  const bool wrote_last = last_write != 0 && last_write == own.write;
  if (e.op == Op::read) return !own.read;
  if (e.stored) return !wrote_last;
  // Kim's section 5.1.3 says the same, and adds the first failing comparison after each write.
  return !wrote_last && (own.failure == 0 || own.failure < last_write);
}

}  // namespace

// Erasing more can only bring a process's own write nearer, so erasing all decides every subset.
Criticality judge_criticality(const Program& program, const std::vector<Event>& events,
                              const std::set<ProcessId>& lasting) {
  std::map<std::pair<ProcessId, CellId>, OwnPast> pasts;
  std::map<CellId, std::size_t> last_write;
  std::map<CellId, std::size_t> last_lasting_write;
  Criticality result;
  for (std::size_t position = 1; position <= events.size(); ++position) {
    const Event& e = events[position - 1];
    result.counts.try_emplace(e.process);
    if (!has_cell(e.op) || e.buffered) continue;
    OwnPast& own = pasts[{e.process, e.cell}];
    if (program.home(e.cell) != e.process && is_critical(e, own, last_write[e.cell])) {
      ++result.counts[e.process];
      if (!result.unstable &&
          !is_critical(e, own, std::max(own.write, last_lasting_write[e.cell]))) {
        result.unstable =
            fmt::format("p{}'s {} of {} is critical only through an invisible process",
                        index(e.process), name(e.op), program.cell_name(e.cell));
      }
    }
    if (e.op == Op::read) own.read = true;
    if (is_comparison(e.op) && !e.stored) own.failure = position;
    if (e.stored) {
      own.write = last_write[e.cell] = position;
      if (lasting.contains(e.process)) last_lasting_write[e.cell] = position;
    }
  }
  return result;
}

}  // namespace adversary
