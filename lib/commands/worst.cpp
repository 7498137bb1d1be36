// `worst`: find the exact greatest cost of one passage.
#include <fmt/core.h>

#include "lib/base/text.h"
#include "lib/commands/entries.h"
#include "lib/commands/search.h"
#include "lib/hunt/hunt.h"

namespace adversary::command {
namespace {

using namespace search;

Report worst_case(const Arguments& arguments) {
  const Cost cost = arguments.choice("--cost", Cost::cc_wb);
  const ProgramPtr program = load_lock(arguments);
  Scope scope = scope_of(arguments);
  scope.passages = scope.passages.value_or(1);
  Worst found = hunt::worst(program, scope, cost);
  Report report = report_search(*program, scope, found.verdict, arguments);
  if (found.unbounded) {
    report.json.add("maximum", "unbounded");
  } else if (report.outcome == Outcome::ok) {
    report.json.add("maximum", found.maximum);
    report.text +=
        fmt::format("\nThe greatest {} cost of one passage is {}.\n", name(cost), found.maximum);
  } else if (report.outcome == Outcome::limit) {
    report.json.add("at_least", found.maximum);
    report.text += fmt::format("\nThe search was cut short; the greatest {} cost is at least {}.\n",
                               name(cost), found.maximum);
  }
  if (!found.invariant_bounds.empty() && !is_finding(report.outcome))
    report.text +=
        fmt::format("The invariants and ghost code were not tested in every state ({}).\n",
                    joined(found.invariant_bounds, "; "));
  report.json.add("invariant_bounds",
                  std::vector(found.invariant_bounds.begin(), found.invariant_bounds.end()));
  return report;
}

}  // namespace

Command worst_command() {
  return {{"worst", "Compute the exact worst-case cost of one passage",
           "worst ticket -n 3 --cost cc-wb",
           search_options(
               {cost_option("The cost measure: " + one_of(cost_names), Option::Kind::required),
                {"--passages", "The most passages that each process makes (default: 1)"}})},
          worst_case};
}

}  // namespace adversary::command
