#include "lib/verify/invisibility.h"

#include <fmt/core.h>

#include "lib/machine/machine.h"
#include "lib/verify/criticality.h"

namespace adversary {
namespace {

using Processes = std::set<ProcessId>;

struct InvisibilityAudit {
  const Program& program;
  std::vector<Event> events;
  std::map<ProcessId, Invisibility::Participant> participants;
  Processes active;
  Processes invisible;
  Processes visible;  // These have finished or are exposed.
  CaseCounts cases = {{"IN1", 0}, {"IN2", 0}, {"IN4", 0}, {"IN5", 0}, {"commit order", 0}};
};

bool accesses(const Event& e) { return has_cell(e.op) && !e.buffered; }

// Definition 1. A write carries what its process knew when it issued it.
void spread_awareness(InvisibilityAudit& x) {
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

AuditViolation in1(InvisibilityAudit& x) {
  for (const auto& [p, participant] : x.participants) {
    for (const ProcessId q : participant.aware_of) {
      x.cases["IN1"] += q != p;
      if (q != p && x.invisible.contains(q))
        return fmt::format("IN1: p{} is aware of the invisible p{}", index(p), index(q));
    }
  }
  return {};
}

AuditViolation in2(InvisibilityAudit& x) {
  for (const Event& e : x.events) {
    x.cases["IN2"] += e.op == Op::enter;
    if (e.op == Op::enter && x.invisible.contains(e.process))
      return fmt::format("IN2: the invisible p{} has left its entry section", index(e.process));
  }
  return {};
}

// The paper restricts only invisible accessors, but Lemma 3 also needs to protect invisible owners.
AuditViolation in4(InvisibilityAudit& x) {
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

AuditViolation in5(InvisibilityAudit& x) {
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
AuditViolation commit_order(InvisibilityAudit& x) {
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
                                Conditions conditions, std::optional<ProcessId> exposed) {
  InvisibilityAudit x{*program};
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
    (participant.finished || p == exposed ? x.visible : x.invisible).insert(p);
  }
  spread_awareness(x);
  const Criticality criticality = judge_criticality(*program, x.events, x.visible);
  for (const auto& [p, count] : criticality.counts) x.participants[p].critical = count;

  const AuditViolation in3 =
      criticality.unstable ? "IN3: " + *criticality.unstable : AuditViolation();
  Invisibility result;
  for (const AuditViolation& violation :
       {in1(x), in2(x), in3, in4(x),
        conditions == Conditions::regular ? in5(x) : commit_order(x)}) {
    if (!result.violation) result.violation = violation;
  }
  result.cases = x.cases;
  result.cases["IN3"] = criticality.overwrites;
  result.participants = std::move(x.participants);
  return result;
}

}  // namespace adversary
