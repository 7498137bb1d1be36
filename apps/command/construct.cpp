// `construct NAME`: run a lower-bound proof against a lock.
#include <fmt/core.h>

#include "apps/command/hunt.h"
#include "apps/command/request_options.h"

namespace adversary::command {
namespace {

Report construct(const Adversary& adversary, const Arguments& arguments) {
  const bool by_rounds = adversary.steering == Steering::rounds;
  const ProgramPtr program = load_lock(arguments, adversary.terms.needs_fences);
  const Terms& terms = adversary.terms;
  const std::string hunt = hunt_command(arguments, "hunt", terms.measure, terms.needs_fences);
  require_or_suggest(terms, *program, hunt);
  Account account = adversary.play(
      program, by_rounds ? request_for_rounds(arguments) : request_for_order(arguments, *program));

  Report report{.text = account.course, .omits_costs = terms.counts_cells};
  if (by_rounds) report.json.add_all(account.keys).add("steps_made", account.steps);
  const Certified certified = report_witness(report, account.witness, arguments);
  if (!by_rounds) report.json.add_all(account.keys);
  if (by_rounds && certified.outcome == Outcome::ok)
    report.json.add("forced", terms.forced_in(certified));
  // A witness of a violation no longer ends with cells covered, so the rounds are counted.
  if (terms.counts_cells)
    report.json.add("covered", is_finding(certified.outcome) ? account.rounds : certified.covered);
  if (certified.outcome == Outcome::ok && account.conclusion)
    report.text += account.conclusion(certified);
  if (by_rounds && !terms.counts_cells && certified.outcome == Outcome::ok && certified.alone &&
      terms.count_of(certified.passage) <= terms.count_of(*certified.alone))
    report.text += fmt::format(
        "An adversary that lets processes see each other may force more: try\n  {}\n", hunt);
  return report;
}

Command construct_command(const Adversary& adversary) {
  const std::string name = fmt::format("construct {}", adversary.name);
  const Option own =
      adversary.steering == Steering::rounds
          ? Option{"--audit", "Also check the proof's invariants, directly from their definitions",
                   Option::Kind::flag}
          : Option{"--shuffle", "Linearize the metasteps in a random order, with this seed"};
  return {name, adversary.construct_help.summary, name + ' ' + adversary.construct_help.example,
          lock_options(steering_options(adversary, {own, witness_option()})),
          std::bind_front(construct, adversary)};
}

const Registration of_construct(construct_command);

}  // namespace
}  // namespace adversary::command
