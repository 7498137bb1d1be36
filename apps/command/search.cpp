#include "apps/command/search.h"

#include <fmt/core.h>

namespace adversary::command {

using namespace search;

std::vector<Option> search_options(std::vector<Option> own) {
  own.insert(own.end(), {memory_option(),
                         {"--max-states", "The most states to store (50000000)"},
                         {"--max-memory", "The most MiB for states and edges (4096)"},
                         {"--max-steps", "The most transitions to follow (no limit)"},
                         {"--max-buffer", "The longest TSO buffer to explore (8)"},
                         {"--max-values", "The most values that one cell may take (256)"},
                         witness_option()});
  return lock_options(std::move(own));
}

Scope scope_of(const Arguments& arguments) {
  Scope scope{.memory = memory_model(arguments)};
  if (arguments.has("--passages")) scope.passages = arguments.number("--passages", 0, 1, 1U << 20);
  scope.max_states = arguments.number("--max-states", scope.max_states, 1, 1U << 31);
  scope.max_memory = arguments.mebibytes("--max-memory", scope.max_memory >> 20) << 20;
  scope.budget = arguments.budget();
  scope.max_buffer = arguments.number("--max-buffer", scope.max_buffer, 1, 1U << 10);
  scope.max_values = arguments.number("--max-values", scope.max_values, 1, 1U << 24);
  return scope;
}

Report report_search(const Program& program, const Scope& scope, Verdict& verdict,
                     const Arguments& arguments) {
  const auto passages = scope.passages_of(program);
  Report report{
      verdict.outcome,
      fmt::format("{}, N = {}, {} memory, passages of each process: {}\n{} states searched.\n",
                  program.name(), program.n(), name(scope.memory),
                  passages ? std::to_string(*passages) : "any number", verdict.states)};
  const std::vector<std::string> bounds(verdict.bounds_touched.begin(),
                                        verdict.bounds_touched.end());
  for (const std::string& bound : bounds) report.text += fmt::format("Bound touched: {}.\n", bound);
  report.json.add("states", verdict.states).add("bounds", bounds);
  if (verdict.witness) report_witness(report, *verdict.witness, arguments);
  return report;
}

}  // namespace adversary::command
