#include "constructions/regular/induction.h"

#include "constructions/erasing/roll_forward.h"
#include "constructions/erasing/stop.h"
#include "lib/verify/regularity.h"

namespace adversary::regular {
namespace {

// Checks the incremental bookkeeping against the plain definitions.
void audit(const InductionStep& step, const std::vector<ProcessId>& promoted) {
  const ErasableComputation& c = step.computation;
  std::vector<ProcessId> schedule;
  for (const Move& move : c.moves(0, c.length())) schedule.push_back(move.process);
  const Regularity found =
      check_regularity(step.program, schedule, {promoted.begin(), promoted.end()});
  require(!found.violation, found.violation.value_or(""));
  add_cases(*step.audited, found.cases);
  for (const auto& [p, critical] : found.critical) {
    require(critical == c.critical_events(p), "its count of critical events");
    require(c.status(p) != Status::invisible || critical == step.events,
            "(5.54): each survivor gains one critical event");
  }
}

}  // namespace

std::optional<std::size_t> play(const InductionStep& step, const StepPlan& plan,
                                std::size_t must_keep) {
  std::size_t most_successes = 0;
  const std::vector<ProcessId> promoted =
      append_next_events(step.computation, step.next, plan, &most_successes);
  if (step.audited != nullptr && !promoted.empty()) audit(step, promoted);  // (5.157)
  if (!roll_forward(step.computation, promoted, must_keep)) return std::nullopt;
  if (step.audited != nullptr) audit(step, {});
  return most_successes;
}

}  // namespace adversary::regular
