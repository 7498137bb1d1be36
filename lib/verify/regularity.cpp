#include "lib/verify/regularity.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/machine/machine.h"

namespace adversary {
namespace {

using Violation = std::optional<std::string>;

struct History {
  const Program& program;
  std::vector<Event> events;
  std::set<ProcessId> active;
  std::set<ProcessId> rolled;  // The roll-forward set.

  bool is_remote(const Event& e) const {
    return has_cell(e.op) && program.home(e.cell) != e.process;
  }
};

// Nobody reads a value written by another process outside the roll-forward set.
Violation rf1(const History& h) {
  std::map<CellId, ProcessId> writer;
  for (const Event& e : h.events) {
    if (!has_cell(e.op)) continue;
    const auto last = writer.find(e.cell);
    if (e.op != Op::write && last != writer.end() && last->second != e.process &&
        !h.rolled.contains(last->second)) {
      return fmt::format("RF1: p{} reads {} from the invisible p{}", index(e.process),
                         h.program.cell_name(e.cell), index(last->second));
    }
    if (e.stored) writer[e.cell] = e.process;
  }
  return {};
}

// Another accesses an active process's local cell only if both are in the roll-forward set.
Violation rf2(const History& h) {
  for (const Event& e : h.events) {
    if (!h.is_remote(e)) continue;
    const std::optional<ProcessId> home = h.program.home(e.cell);
    if (home && h.active.contains(*home) &&
        !(h.rolled.contains(*home) && h.rolled.contains(e.process))) {
      return fmt::format("RF2: p{} accesses {}, which is local to the active p{}", index(e.process),
                         h.program.cell_name(e.cell), index(*home));
    }
  }
  return {};
}

// A cell that two active processes access was last written, if at all, from the roll-forward set.
Violation rf3(const History& h) {
  std::map<CellId, ProcessId> writer;
  std::map<CellId, std::set<ProcessId>> accessors;
  for (const Event& e : h.events) {
    if (!has_cell(e.op)) continue;
    if (e.stored) writer[e.cell] = e.process;
    if (h.active.contains(e.process)) accessors[e.cell].insert(e.process);
  }
  for (const auto& [cell, p] : writer) {
    if (accessors[cell].size() > 1 && !h.rolled.contains(p)) {
      return fmt::format("RF3: active processes share {}, last written by the invisible p{}",
                         h.program.cell_name(cell), index(p));
    }
  }
  return {};
}

// Invisible processes are in their entry sections, and finished ones take no further step.
Violation rf4(const History& h) {
  std::set<ProcessId> finished;
  for (const Event& e : h.events) {
    if (finished.contains(e.process)) {
      return fmt::format("RF4: p{} moves after it has finished", index(e.process));
    }
    if (e.op == Op::enter && !h.rolled.contains(e.process)) {
      return fmt::format("RF4: the invisible p{} has left its entry section", index(e.process));
    }
    if (e.op == Op::rem) finished.insert(e.process);
  }
  return {};
}

// Positions of events count from 1, so that 0 means never.
struct OwnPast {
  bool read = false;
  std::size_t write = 0;
  std::size_t failure = 0;
};

// Section 5.1.3, for a remote access to a cell that was last written at `last_write`.
bool is_critical(const Event& e, const OwnPast& own, std::size_t last_write) {
  if (e.op == Op::read) return !own.read;
  if (last_write != 0 && last_write == own.write) return false;
  return e.stored || own.failure == 0 || own.failure < last_write;
}

// A critical event stays critical when all other invisible processes are erased.
Violation rf5(const History& h, std::map<ProcessId, std::uint64_t>& critical) {
  std::map<std::pair<ProcessId, CellId>, OwnPast> pasts;
  std::map<CellId, std::size_t> last_write;
  std::map<CellId, std::size_t> last_rolled_write;
  Violation violation;
  for (std::size_t position = 1; position <= h.events.size(); ++position) {
    const Event& e = h.events[position - 1];
    critical.try_emplace(e.process);
    if (!has_cell(e.op)) continue;
    OwnPast& own = pasts[{e.process, e.cell}];
    if (h.is_remote(e) && is_critical(e, own, last_write[e.cell])) {
      ++critical[e.process];
      if (!violation && !is_critical(e, own, std::max(own.write, last_rolled_write[e.cell]))) {
        violation = fmt::format("RF5: p{}'s {} of {} is critical only through an invisible process",
                                index(e.process), name(e.op), h.program.cell_name(e.cell));
      }
    }
    if (e.op == Op::read) own.read = true;
    if (is_comparison(e.op) && !e.stored) own.failure = position;
    if (e.stored) {
      own.write = last_write[e.cell] = position;
      if (h.rolled.contains(e.process)) last_rolled_write[e.cell] = position;
    }
  }
  return violation;
}

}  // namespace

Regularity check_regularity(const ProgramPtr& program, const std::vector<ProcessId>& schedule,
                            const std::set<ProcessId>& promoted) {
  History h{*program, {}, {}, promoted};
  Machine machine(program, MemoryModel::atomic);
  for (const ProcessId p : schedule) {
    if (const auto refusal = machine.refusal({p})) return {"no computation: " + *refusal, {}};
    h.events.push_back(machine.step(p));
    if (h.events.back().op == Op::try_) h.active.insert(p);
    if (h.events.back().op == Op::rem) {
      h.active.erase(p);
      h.rolled.insert(p);
    }
  }

  Regularity result;
  for (const Violation& violation : {rf1(h), rf2(h), rf3(h), rf4(h), rf5(h, result.critical)}) {
    if (!result.violation) result.violation = violation;
  }
  return result;
}

}  // namespace adversary
