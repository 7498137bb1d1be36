// `rank`: find the rank of a fetch-and-φ primitive.
#include "lib/experiments/rank.h"

#include <fmt/core.h>

#include "lib/commands/entries.h"
#include "lib/render/table.h"

namespace adversary::command {
namespace {

std::string failure_of(const Rank& found, JsonObject& json) {
  constexpr std::array<std::string_view, 3> conditions = {
      "two invocations by different processes write the same value",
      "two successive invocations by one process write the same value",
      "an invocation after the first returns the initial value"};
  std::vector<std::vector<std::string>> rows = {
      {"invocation", "process", "input", "returns", "writes"}};
  std::vector<JsonObject> keys;
  for (const auto& [p, input, returned, written] : found.interleaving) {
    rows.push_back({std::to_string(rows.size()), fmt::format("p{}", index(p)), to_string(input),
                    to_string(returned), to_string(written)});
    keys.emplace_back()
        .add("p", p)
        .add("input", input)
        .add("returned", returned)
        .add("written", written);
  }
  json.add("condition", found.condition).add("interleaving", keys);
  return fmt::format("It is no more, because {}:\n\n{}\n", conditions.at(found.condition - 1),
                     text_table(rows));
}

Report find_rank(const Arguments& arguments) {
  const std::uint32_t n = arguments.number("-n", 2, 2, 64);
  const Rank found =
      rank_of(arguments.source(arguments.text("MODULE")), configuration(arguments, n),
              arguments.number("--up-to", std::uint64_t{4} * n, 2, 1024), arguments.limits);
  const bool is_exact = found.condition != 0;
  Report report{.text = fmt::format("{}, N = {}: with its inputs, the rank is {}{}.\n", found.name,
                                    n, is_exact ? "" : "at least ", found.rank)};
  report.json.add("module", found.name).add("n", n).add("rank", found.rank).add("exact", is_exact);
  if (is_exact) report.text += failure_of(found, report.json);
  if (is_exact || found.rank >= 2 * n)
    report.text += fmt::format("That is {} for kim-g-cc and kim-g-dsm, which need 2N = {}.\n",
                               found.rank >= 2 * n ? "enough" : "too little", 2 * n);
  return report;
}

}  // namespace

Command rank_command() {
  return {{"rank",
           "Find the rank of a fetch-and-φ primitive",
           "rank primitive -n 3",
           {{"MODULE", "A module like the one from `adversary show primitive`",
             Option::Kind::required, Option::Type::lock},
            {"-n", "The number of processes", Option::Kind::required, Option::Type::processes},
            param_option("Set a parameter of the module, as in PHI=store"),
            {"--up-to", "The maximum number of invocations to try (default: 4N)"}}},
          find_rank};
}

}  // namespace adversary::command
