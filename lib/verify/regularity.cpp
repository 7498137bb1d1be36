#include "lib/verify/regularity.h"

#include <fmt/core.h>

#include "lib/machine/machine.h"
#include "lib/verify/criticality.h"
#include "lib/verify/two_valued.h"

namespace adversary {
namespace {

struct RegularityAudit {
  const Program& program;
  std::vector<Event> events;
  std::set<ProcessId> active;
  std::set<ProcessId> rolled;  // The roll-forward set.
  CaseCounts cases = {{"RF1", 0}, {"RF2", 0}, {"RF3", 0}, {"RF4", 0}};

  bool is_remote(const Event& e) const {
    return has_cell(e.op) && program.home(e.cell) != e.process;
  }
};

// Nobody reads a value written by another process outside the roll-forward set.
AuditViolation rf1(RegularityAudit& h) {
  std::map<CellId, ProcessId> writer;
  for (const Event& e : h.events) {
    if (!has_cell(e.op)) continue;
    const auto last = writer.find(e.cell);
    const bool reads_another =
        e.op != Op::write && last != writer.end() && last->second != e.process;
    h.cases["RF1"] += reads_another;
    if (reads_another && !h.rolled.contains(last->second)) {
      return fmt::format("RF1: p{} reads {} from the invisible p{}", index(e.process),
                         h.program.cell_name(e.cell), index(last->second));
    }
    if (e.stored) writer[e.cell] = e.process;
  }
  return {};
}

// A process accesses another active process's local cell only if both are in the roll-forward set.
AuditViolation rf2(RegularityAudit& h) {
  for (const Event& e : h.events) {
    if (!h.is_remote(e)) continue;
    const std::optional<ProcessId> home = h.program.home(e.cell);
    h.cases["RF2"] += home.has_value();
    if (home && h.active.contains(*home) &&
        !(h.rolled.contains(*home) && h.rolled.contains(e.process))) {
      return fmt::format("RF2: p{} accesses {}, which is local to the active p{}", index(e.process),
                         h.program.cell_name(e.cell), index(*home));
    }
  }
  return {};
}

// A cell that two active processes access was last written, if at all, from the roll-forward set.
AuditViolation rf3(RegularityAudit& h) {
  std::map<CellId, ProcessId> writer;
  std::map<CellId, std::set<ProcessId>> accessors;
  for (const Event& e : h.events) {
    if (!has_cell(e.op)) continue;
    if (e.stored) writer[e.cell] = e.process;
    if (h.active.contains(e.process)) accessors[e.cell].insert(e.process);
  }
  for (const auto& [cell, p] : writer) {
    h.cases["RF3"] += accessors[cell].size() > 1;
    if (accessors[cell].size() > 1 && !h.rolled.contains(p)) {
      return fmt::format("RF3: active processes share {}, last written by the invisible p{}",
                         h.program.cell_name(cell), index(p));
    }
  }
  return {};
}

// Invisible processes are in their entry sections, and finished ones take no further step.
AuditViolation rf4(RegularityAudit& h) {
  std::set<ProcessId> finished;
  for (const Event& e : h.events) {
    if (finished.contains(e.process)) {
      return fmt::format("RF4: p{} moves after it has finished", index(e.process));
    }
    h.cases["RF4"] += e.op == Op::enter;
    if (e.op == Op::enter && !h.rolled.contains(e.process)) {
      return fmt::format("RF4: the invisible p{} has left its entry section", index(e.process));
    }
    if (e.op == Op::rem) finished.insert(e.process);
  }
  return {};
}

}  // namespace

Regularity check_regularity(const ProgramPtr& program, const std::vector<ProcessId>& schedule,
                            const std::set<ProcessId>& promoted) {
  RegularityAudit h{*program, {}, {}, promoted};
  Machine machine(program, MemoryModel::atomic);
  for (const ProcessId p : schedule) {
    if (const auto refusal = machine.refusal({p})) return {"no computation: " + *refusal, {}};
    const Step step = machine.poised(p);
    h.events.push_back(machine.step(p));
    if (step.op == Op::cas2) ++h.cases["2VCAS"];
    if (step.op == Op::cas2 && !follows_two_valued_cas(step, h.events.back(), machine))
      return {fmt::format("no computation: p{}'s cas2 is not Kim's 2VCAS", index(p)), {}};
    if (h.events.back().op == Op::try_) h.active.insert(p);
    if (h.events.back().op == Op::rem) {
      h.active.erase(p);
      h.rolled.insert(p);
    }
  }

  const Criticality criticality = judge_criticality(*program, h.events, h.rolled);
  const AuditViolation rf5 =
      criticality.unstable ? "RF5: " + *criticality.unstable : AuditViolation();
  Regularity result{.critical = criticality.counts};
  for (const AuditViolation& violation : {rf1(h), rf2(h), rf3(h), rf4(h), rf5}) {
    if (!result.violation) result.violation = violation;
  }
  result.cases = h.cases;
  result.cases["RF5"] = criticality.overwrites;
  return result;
}

}  // namespace adversary
