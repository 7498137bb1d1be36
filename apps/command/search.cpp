// `check` and `worst`.
#include "lib/explore/search.h"

#include <fmt/core.h>

#include <sstream>

#include "apps/command/command.h"

namespace adversary::command {
namespace {

using namespace explore;

std::vector<Option> search_options(std::vector<Option> own) {
  own.insert(own.end(), {memory_option(),
                         {"--max-states", "The most states to store (50000000)"},
                         {"--max-memory", "The most MiB for states and edges (4096)"},
                         {"--max-buffer", "The longest TSO buffer to explore (8)"},
                         {"--max-values", "The most values that one cell may take (256)"},
                         witness_option()});
  return lock_options(std::move(own));
}

Scope scope_of(const Arguments& arguments) {
  Scope scope{.memory = memory_model(arguments), .progress = show_progress};
  if (arguments.has("--passages")) scope.passages = arguments.number("--passages", 0, 1, 1U << 20);
  scope.max_states = arguments.number("--max-states", scope.max_states, 1, 1U << 31);
  scope.max_memory = arguments.number("--max-memory", scope.max_memory >> 20, 1, 1U << 30) << 20;
  scope.max_buffer = arguments.number("--max-buffer", scope.max_buffer, 1, 1U << 10);
  scope.max_values = arguments.number("--max-values", scope.max_values, 1, 1U << 24);
  return scope;
}

Report report_search(const Program& program, const Scope& scope, const Verdict& verdict,
                     const Arguments& arguments) {
  Report report{
      verdict.outcome,
      fmt::format("{}, N = {}, {} memory, passages of each process: {}\n{} states searched.\n",
                  program.name(), program.n(), name(scope.memory),
                  scope.passages ? std::to_string(*scope.passages) : "any number", verdict.states)};
  const std::vector<std::string> bounds(verdict.bounds_touched.begin(),
                                        verdict.bounds_touched.end());
  for (const std::string& bound : bounds) report.text += fmt::format("Bound touched: {}.\n", bound);
  report.json.add("states", verdict.states).add("bounds", bounds);
  if (verdict.witness) report_witness(report, *verdict.witness, arguments);
  return report;
}

Report check_lock(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> names = {"exclusion", "progress", "starvation"};
  const std::string asked =
      arguments.has("--property") ? arguments.text("--property") : "exclusion,progress";
  std::array<bool, 3> wanted{};
  std::istringstream list(asked + ',');
  for (std::string word; std::getline(list, word, ',');)
    wanted[Arguments::position_in(names, "--property", word)] = true;
  const Properties properties{
      wanted[0], wanted[1], wanted[2],
      static_cast<std::uint32_t>(arguments.number("--crashes", 0, 0, max_searched_processes))};

  const ProgramPtr program = load_lock(arguments);
  const Scope scope = scope_of(arguments);
  Report report = report_search(*program, scope, check(program, scope, properties), arguments);
  if (report.outcome == Outcome::ok)
    report.text +=
        fmt::format("No schedule gives an algorithm error or fails the check for {}.\n", asked);
  if (report.outcome == Outcome::limit)
    report.text +=
        "The search was cut short. It found nothing, which does not show the lock correct.\n";
  return report;
}

Report worst_case(const Arguments& arguments) {
  const Cost cost = arguments.choice("--cost", cost_names, Cost::cc_wb);
  const ProgramPtr program = load_lock(arguments);
  Scope scope = scope_of(arguments);
  scope.passages = scope.passages.value_or(1);
  const Worst found = worst(program, scope, cost);
  Report report = report_search(*program, scope, found.verdict, arguments);
  if (found.unbounded) {
    report.json.add("maximum", "unbounded");
    report.text += fmt::format(
        "\nOne passage's {} cost is unbounded: the witness ends in a cycle that adds to it.\n",
        name(cost));
  } else if (report.outcome == Outcome::ok) {
    report.json.add("maximum", found.maximum);
    report.text +=
        fmt::format("\nThe greatest {} cost of one passage is {}.\n", name(cost), found.maximum);
  } else if (report.outcome == Outcome::limit) {
    report.json.add("at_least", found.maximum);
    report.text += fmt::format("\nThe search was cut short; the greatest {} cost is at least {}.\n",
                               name(cost), found.maximum);
  }
  return report;
}

const Registration checking(
    {"check", "Search every schedule for a violation", "check peterson-unfenced -n 2 --memory tso",
     search_options({{"--property", "Any of exclusion,progress,starvation (the first two)"},
                     {"--passages", "Passages of each process (for ever)"},
                     {"--crashes", "How many processes may stop for good (0)"}}),
     check_lock});
const Registration pricing(
    {"worst", "Find the exact greatest cost of one passage", "worst ticket -n 3 --cost cc-wb",
     search_options({{"--cost", "The measure, such as cc-wb, dsm or critical",
                      Option::Kind::required},
                     {"--passages", "Passages of each process (1)"}}),
     worst_case});

}  // namespace
}  // namespace adversary::command
