// `rank`: find the rank of a fetch-and-φ primitive, and whether it is self-resettable.
#include "lib/experiments/rank.h"

#include <fmt/core.h>

#include "lib/commands/entries.h"
#include "lib/experiments/self_reset.h"
#include "lib/render/table.h"

namespace adversary::command {
namespace {

// Adds the invocations to the JSON under `key`, and returns them as a table.
std::string table_of_invocations(const std::vector<Invocation>& invocations, const char* key,
                                 JsonObject& json) {
  std::vector<std::vector<std::string>> rows = {
      {"invocation", "process", "input", "returns", "writes"}};
  std::vector<JsonObject> keys;
  for (const auto& [p, input, returned, written] : invocations) {
    rows.push_back({std::to_string(rows.size()), fmt::format("p{}", index(p)), to_string(input),
                    to_string(returned), to_string(written)});
    keys.emplace_back()
        .add("p", p)
        .add("input", input)
        .add("returned", returned)
        .add("written", written);
  }
  json.add(key, keys);
  constexpr std::ptrdiff_t at_each_end = 10;
  if (std::ssize(rows) > 4 * at_each_end) {
    rows.erase(rows.begin() + at_each_end + 2, rows.end() - at_each_end);
    rows[at_each_end + 1].assign(rows.front().size(), "...");
  }
  return text_table(rows);
}

std::string failure_of(const Rank& found, JsonObject& json) {
  constexpr std::array<std::string_view, 3> conditions = {
      "two invocations by different processes write the same value",
      "two successive invocations by one process write the same value",
      "an invocation after the first returns the initial value"};
  json.add("condition", found.condition);
  return fmt::format("It is no more, because {}:\n\n{}\n", conditions.at(found.condition - 1),
                     table_of_invocations(found.interleaving, "interleaving", json));
}

std::string resetting_of(const SelfReset& reset, JsonObject& json) {
  json.add("self_resettable", reset.holds);
  if (!reset.holds) {
    json.add("reset_unknown", reset.why_unknown);
    return fmt::format("Whether it is self-resettable is unknown: {}.\n", reset.why_unknown);
  }
  if (*reset.holds) {
    return "It is self-resettable: only the first invocation ever returns the initial value, and "
           "`beta` takes a lone one back.\n";
  }
  json.add("reset_condition", reset.condition);
  return fmt::format("It is not self-resettable, because {}:\n\n{}\n",
                     reset.condition == 1
                         ? "an invocation after the first returns the initial value"
                         : "`beta` does not restore the initial value",
                     table_of_invocations(reset.interleaving, "reset_interleaving", json));
}

// Algorithm T needs a self-resettable primitive of rank 3. A rank that is not exact is a lower
// bound.
std::optional<bool> suits_algorithm_t(const Rank& found, const SelfReset& reset) {
  if (found.rank >= 3 || reset.holds == false) return reset.holds;
  return found.condition != 0 ? std::optional(false) : std::nullopt;
}

Report find_rank(const Arguments& arguments) {
  const std::uint32_t n = arguments.number("-n", 2, 2, 64);
  const Source module = arguments.source(arguments.text("MODULE"));
  const Configuration settings = configuration(arguments, n);
  const std::uint32_t up_to = arguments.number("--up-to", std::uint64_t{4} * n, 2, 1024);
  const Rank found = rank_of(module, settings, up_to, arguments.limits);
  const bool is_exact = found.condition != 0;
  Report report{.text = fmt::format("{}, N = {}: with its inputs, the rank is {}{}.\n", found.name,
                                    n, is_exact ? "" : "at least ", found.rank)};
  report.json.add("module", found.name).add("n", n).add("rank", found.rank).add("exact", is_exact);
  if (is_exact) report.text += failure_of(found, report.json);
  if (is_exact || found.rank >= 2 * n)
    report.text += fmt::format("That is {} for kim-g-cc and kim-g-dsm, which need 2N = {}.\n",
                               found.rank >= 2 * n ? "enough" : "too little", 2 * n);

  const SelfReset reset = self_reset_of(module, settings, up_to, arguments.limits);
  report.text += resetting_of(reset, report.json);
  const std::optional<bool> suits = suits_algorithm_t(found, reset);
  report.json.add("suits_kim_t", suits);
  if (suits)
    report.text +=
        fmt::format("So it {} kim-t, which needs a self-resettable primitive of rank 3.\n",
                    *suits ? "suits" : "does not suit");
  return report;
}

}  // namespace

Command rank_command() {
  return {{"rank",
           "Find the rank of a fetch-and-φ primitive, and if it is self-resettable",
           "rank primitive -n 3",
           {{"MODULE", "A module like the one from `adversary show primitive`",
             Option::Kind::required, Option::Type::lock},
            {"-n", "The number of processes", Option::Kind::required, Option::Type::processes},
            param_option("Set a parameter of the module, as in PHI=store"),
            {"--up-to", "The maximum number of invocations to try (default: 4N)"}}},
          find_rank};
}

}  // namespace adversary::command
