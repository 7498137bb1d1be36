#include "constructions/regular/report.h"

#include <fmt/core.h>

#include "constructions/regular/history.h"
#include "lib/math/kim_bounds.h"
#include "lib/report/table.h"

namespace adversary::regular {
namespace {

struct EndingWords {
  std::string_view key;
  std::string_view reason;
};

constexpr std::array<EndingWords, 6> endings = {{
    {"last-process", "fewer than two processes are active"},
    {"enough-events", "the survivors have more than log n - 1 critical events (Figure 5.9)"},
    {"costly-passage", "a process that was rolled forward paid the bound (Pr1)"},
    {"round-limit", "--rounds was reached; more rounds may force more"},
    {"step-limit", "--max-steps was reached"},
    {"finding", "the lock showed a fault"},
}};

const EndingWords& words(Ending ending) { return endings[static_cast<std::size_t>(ending)]; }

std::uint64_t guarantee(const Result& result, Theorem theorem) {
  const std::uint64_t n = result.witness.program->n();
  return theorem == Theorem::rmr ? rmr_guarantee(n) : adaptive_guarantee(n);
}

}  // namespace

std::string describe_rounds(const Result& result, const Options& options) {
  const Program& program = *result.witness.program;
  std::string text = fmt::format("{}, N = {}: Kim's {} adversary, {} tactics\n", program.name(),
                                 program.n(), name(options.theorem), name(options.tactics));
  if (result.tactics != options.tactics)
    text += "The paper's tactics did better; this is their run.\n";

  std::vector<std::vector<std::string>> rows = {
      {"round", "active", "move", "erased", "rolled", "graph", "survive", "promised"}};
  for (const Round& round : result.rounds) {
    using std::to_string;
    rows.push_back(
        {to_string(rows.size()), to_string(round.active), std::string(name(round.strategy)),
         to_string(round.erased), to_string(round.rolled_forward),
         round.vertices == 0 ? "-" : fmt::format("{} v, {} e", round.vertices, round.edges),
         to_string(round.survivors), round.promised ? to_string(*round.promised) : "-"});
  }
  if (!result.rounds.empty()) text += fmt::format("\n{}", text_table(rows));
  text += fmt::format("\nThe rounds ended because {}.\n", words(result.ending).reason);
  if (options.audit && !result.rounds.empty()) text += "Audit: RF1-RF5 held after every round.\n";
  return text;
}

std::string describe_conclusion(const Result& result, const Options& options,
                                const Certified& certified) {
  if (certified.outcome != Outcome::ok) return {};
  const bool rmr = options.theorem == Theorem::rmr;
  const std::uint64_t promised = guarantee(result, options.theorem);
  const std::uint64_t forced = certified.cost[Cost::critical];
  const auto row = [](std::string label, std::uint64_t critical) {
    return std::vector<std::string>{std::move(label), std::to_string(critical),
                                    std::to_string(critical + 2)};
  };
  std::vector<std::vector<std::string>> rows = {
      {"critical events", "accesses", "with try and enter"},
      row(fmt::format("forced, at contention {}", certified.contention), forced)};
  if (certified.solo) rows.push_back(row("alone", (*certified.solo)[Cost::critical]));
  rows.push_back({fmt::format("guaranteed by Theorem {} at this N", rmr ? "5.2" : "6.1"), "-",
                  std::to_string(promised)});

  std::string text = fmt::format("\n{}", text_table(rows));
  if (certified.solo && (*certified.solo)[Cost::critical] >= forced) {
    text += "\nThe lock pays as much alone: the adversary added nothing.\n";
  }
  return text;
}

void add_keys(JsonObject& json, const Result& result, const Options& options) {
  std::vector<JsonObject> rounds;
  rounds.reserve(result.rounds.size());
  for (const Round& round : result.rounds)
    rounds.push_back(round_keys(JsonObject(), rounds.size() + 1, round));
  json.add("construction", name(options.theorem))
      .add("tactics", name(result.tactics))
      .add("guarantee", guarantee(result, options.theorem))
      .add("ending", words(result.ending).key)
      .add("rounds", rounds);
}

}  // namespace adversary::regular
