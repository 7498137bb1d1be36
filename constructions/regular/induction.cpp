#include "constructions/regular/induction.h"

#include "constructions/regular/roll_forward.h"
#include "constructions/regular/stop.h"
#include "lib/verify/regularity.h"

namespace adversary::regular {
namespace {

// Holds the incremental bookkeeping against the plain definitions.
void audit(const Induction& step, const std::vector<ProcessId>& promoted) {
  const Computation& c = step.computation;
  const Regularity found =
      check_regularity(step.program, c.schedule(0, c.length()), {promoted.begin(), promoted.end()});
  require(!found.violation, found.violation.value_or(""));
  for (const auto& [p, critical] : found.critical) {
    require(critical == c.critical_events(p), "its count of critical events");
    require(c.status(p) != Status::invisible || critical == step.events,
            "(5.54): each survivor gains one critical event");
  }
}

}  // namespace

bool play(const Induction& step, const Plan& plan, std::size_t must_keep) {
  const std::vector<ProcessId> promoted = append_next_events(step.computation, step.next, plan);
  if (step.options.audit && !promoted.empty()) audit(step, promoted);  // (5.157)
  if (!roll_forward(step.computation, promoted, must_keep)) return false;
  if (step.options.audit) audit(step, {});
  return true;
}

std::size_t busiest(const NextEvents& next) {
  std::size_t best = 0;
  for (std::size_t i = 1; i < next.size(); ++i) {
    if (next[i].contenders.size() > next[best].contenders.size()) best = i;
  }
  return best;
}

}  // namespace adversary::regular
