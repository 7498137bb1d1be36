#include "lib/verify/invisibility.h"

#include <fmt/core.h>

#include "lib/machine/machine.h"
#include "lib/verify/criticality.h"

namespace adversary {
namespace {

using Violation = std::optional<std::string>;
using Processes = std::set<ProcessId>;

struct Execution {
  const Program& program;
  std::vector<Event> events;
  std::map<ProcessId, Invisibility::Participant> participants;
  Processes active;
  Processes invisible;
  Processes lasting;  // Finished or exposed.
  Cases cases = {{"IN1", 0}, {"IN2", 0}, {"IN4", 0}, {"IN5", 0}, {"commit order", 0}};
};

bool accesses(const Event& e) { return has_cell(e.op) && !e.buffered; }

// Definition 1. A write carries what its process knew when it issued it.
void spread_awareness(Execution& x) {
  std::map<std::pair<ProcessId, CellId>, Processes> issued;
  std::map<CellId, Processes> carried;
  for (const Event& e : x.events) {
    Processes& aware_of = x.participants[e.process].aware_of;
    aware_of.insert(e.process);
    if (e.op == Op::write) {
      issued[{e.process, e.cell}] = aware_of;
    } else if (e.op == Op::commit) {
      carried[e.cell] = issued[{e.process, e.cell}];
    } else if (accesses(e)) {
      aware_of.insert(carried[e.cell].begin(), carried[e.cell].end());
      if (e.stored) carried[e.cell] = aware_of;
    }
  }
}

Violation in1(Execution& x) {
  for (const auto& [p, participant] : x.participants) {
    for (const ProcessId q : participant.aware_of) {
      x.cases["IN1"] += q != p;
      if (q != p && x.invisible.contains(q))
        return fmt::format("IN1: p{} is aware of the invisible p{}", index(p), index(q));
    }
  }
  return {};
}

Violation in2(Execution& x) {
  for (const Event& e : x.events) {
    x.cases["IN2"] += e.op == Op::enter;
    if (e.op == Op::enter && x.invisible.contains(e.process))
      return fmt::format("IN2: the invisible p{} has left its entry section", index(e.process));
  }
  return {};
}

// The print restricts only invisible accessors. Lemma 3 needs an invisible owner left alone by all.
Violation in4(Execution& x) {
  for (const Event& e : x.events) {
    const auto owner = accesses(e) ? x.program.home(e.cell) : std::nullopt;
    x.cases["IN4"] += owner && *owner != e.process;
    if (!owner || *owner == e.process || !x.active.contains(*owner)) continue;
    if (x.invisible.contains(e.process) || x.invisible.contains(*owner)) {
      return fmt::format("IN4: p{} accesses {}, which is local to the active p{}", index(e.process),
                         x.program.cell_name(e.cell), index(*owner));
    }
  }
  return {};
}

Violation in5(Execution& x) {
  std::map<CellId, ProcessId> writer;
  std::map<CellId, Processes> active_accessors;
  for (const Event& e : x.events) {
    if (e.stored) writer[e.cell] = e.process;
    if (accesses(e) && x.active.contains(e.process)) active_accessors[e.cell].insert(e.process);
  }
  for (const auto& [cell, p] : writer) {
    x.cases["IN5"] += active_accessors[cell].size() > 1;
    if (active_accessors[cell].size() > 1 && x.invisible.contains(p)) {
      return fmt::format("IN5: active processes share {}, last written by the invisible p{}",
                         x.program.cell_name(cell), index(p));
    }
  }
  return {};
}

// Condition (1) of the write phase, for the commits that no finished process has overwritten.
Violation commit_order(Execution& x) {
  std::map<CellId, ProcessId> writer;
  for (const Event& e : x.events) {
    if (!e.stored) continue;
    const auto last = writer.find(e.cell);
    const bool piles =
        last != writer.end() && x.active.contains(last->second) && x.active.contains(e.process);
    x.cases["commit order"] += piles && last->second != e.process;
    if (piles && last->second > e.process) {
      return fmt::format("order: p{} commits to {} after p{}", index(e.process),
                         x.program.cell_name(e.cell), index(last->second));
    }
    writer[e.cell] = e.process;
  }
  return {};
}

}  // namespace

Invisibility check_invisibility(const ProgramPtr& program, const std::vector<Move>& moves,
                                Demand demand, std::optional<ProcessId> exposed) {
  Execution x{*program};
  Machine machine(program, MemoryModel::tso_coalescing);
  for (const Move& move : moves) {
    if (const auto refusal = machine.refusal(move)) return {"no execution: " + *refusal, {}};
    const Event& e = x.events.emplace_back(machine.apply(move));
    Invisibility::Participant& own = x.participants[e.process];
    if (e.op == Op::fence) ++own.fences;
    if (is_comparison(e.op)) ++own.comparisons;
    own.finished = own.finished || e.op == Op::rem;
  }
  for (const auto& [p, participant] : x.participants) {
    if (!participant.finished) x.active.insert(p);
    (participant.finished || p == exposed ? x.lasting : x.invisible).insert(p);
  }
  spread_awareness(x);
  const Criticality criticality = judge_criticality(*program, x.events, x.lasting);
  for (const auto& [p, count] : criticality.counts) x.participants[p].critical = count;

  const Violation in3 = criticality.unstable ? "IN3: " + *criticality.unstable : Violation();
  Invisibility result;
  for (const Violation& violation :
       {in1(x), in2(x), in3, in4(x), demand == Demand::regular ? in5(x) : commit_order(x)}) {
    if (!result.violation) result.violation = violation;
  }
  result.cases = x.cases;
  result.cases["IN3"] = criticality.overwrites;
  result.participants = std::move(x.participants);
  return result;
}

}  // namespace adversary
