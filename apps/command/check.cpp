// `check`: search every schedule for a violation.
#include <fmt/core.h>

#include "apps/command/search.h"
#include "lib/base/numbers.h"

namespace adversary::command {
namespace {

using namespace search;

Report check_lock(const Arguments& arguments) {
  const std::string asked =
      arguments.has("--property") ? arguments.text("--property") : "exclusion,progress";
  std::array<bool, 4> wanted{};
  if (list_items(asked).empty())
    Arguments::position_in(property_names, "--property", asked);  // Refuses it.
  for (const std::string_view word : list_items(asked))
    wanted[Arguments::position_in(property_names, "--property", std::string(word))] = true;
  const Properties properties{
      wanted[0], wanted[1], wanted[2], wanted[3],
      static_cast<std::uint32_t>(arguments.number("--crashes", 0, 0, max_searched_processes))};

  const ProgramPtr program = load_lock(arguments);
  const Scope scope = scope_of(arguments);
  Verdict verdict = check(program, scope, properties);
  Report report = report_search(*program, scope, verdict, arguments);
  if (report.outcome == Outcome::ok)
    report.text +=
        fmt::format("No schedule gives an algorithm error or fails the check for {}.\n", asked);
  if (report.outcome == Outcome::limit)
    report.text +=
        "The search was cut short. It found nothing, which does not show the lock correct.\n";
  return report;
}

const Registration checking(
    {"check", "Search every schedule for a violation", "check peterson-unfenced -n 2 --memory tso",
     search_options({{"--property", "Any of exclusion,progress,starvation,order (the first two)"},
                     {"--passages", "Passages of each process (for ever)"},
                     {"--crashes", "How many processes may stop for good (0)"}}),
     check_lock});

}  // namespace
}  // namespace adversary::command
