// `check`: safety as the states are found, and then each property of cycles.
#include "lib/search/beginnings.h"
#include "lib/search/liveness.h"
#include "lib/search/order.h"

namespace adversary::search {
namespace {

Verdict check_from(const ProgramPtr& program, const Scope& scope, const Properties& properties) {
  Verdict verdict;
  const bool has_cycles = properties.needs_cycles();
  const StateSpace space(program, scope,
                         {properties.exclusion, has_cycles, true, properties.release}, verdict);
  // A cycle is real even in a graph that was cut short, so only a halt ends the search for one.
  const auto goes_on = [&] {
    if (verdict.witness || !scope.budget.halted()) return !verdict.witness;
    verdict.bounds_touched.emplace(reason(scope.budget.halt()));
    verdict.outcome = Outcome::limit;
    return false;
  };
  std::optional<Witness> livelock;
  if ((properties.progress || properties.starvation) && goes_on())
    livelock = find_livelock(space, properties.crashes);
  if (properties.progress && livelock) verdict.witness = livelock;
  for (std::uint32_t p = 0; p < program->n() && properties.starvation && goes_on(); ++p) {
    verdict.witness =
        find_starvation(space, ProcessId{p}, properties.crashes, livelock.has_value());
  }
  for (std::uint32_t p = 0; p < program->n() && properties.order && goes_on(); ++p) {
    verdict.witness = find_overtaking(space, ProcessId{p});
  }
  if (has_cycles) goes_on();  // The last search may have given up.
  if (verdict.witness) verdict.outcome = verdict.witness->outcome;
  return verdict;
}

}  // namespace

Verdict check(const ProgramPtr& program, const Scope& scope, const Properties& properties) {
  if (properties.order && !program->has_doorway())
    throw InputError(program->name() + " has no `doorway`, so there is no order to check");
  Verdict all{.is_whole = true};
  for (const ProgramPtr& beginning : beginnings_of(program)) {
    Verdict one = check_from(beginning, scope, properties);
    add_coverage(all, one);
    if (one.witness && (!all.witness || one.witness->moves.size() < all.witness->moves.size()))
      all.witness = std::move(one.witness);
    if (scope.budget.halted() && one.outcome == Outcome::limit) break;
  }
  all.outcome = all.witness                  ? all.witness->outcome
                : all.bounds_touched.empty() ? Outcome::ok
                                             : Outcome::limit;
  return all;
}

}  // namespace adversary::search
