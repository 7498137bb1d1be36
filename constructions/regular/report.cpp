#include "constructions/regular/report.h"

#include <fmt/core.h>

#include "constructions/regular/next_events.h"
#include "lib/math/kim_bounds.h"
#include "lib/report/table.h"

namespace adversary::regular {
namespace {

std::string conclusion(Theorem theorem, std::uint64_t guarantee, const Certified& certified) {
  const std::uint64_t forced = certified.cost[Cost::critical];
  const auto row = [](std::string label, std::uint64_t critical) {
    return std::vector<std::string>{std::move(label), std::to_string(critical),
                                    std::to_string(critical + 2)};
  };
  std::vector<std::vector<std::string>> rows = {
      {"critical events", "accesses", "with try and enter"},
      row(fmt::format("forced, at contention {}", certified.contention), forced)};
  if (certified.solo) rows.push_back(row("alone", (*certified.solo)[Cost::critical]));
  rows.push_back(
      {fmt::format("guaranteed by Theorem {} at this N", theorem == Theorem::rmr ? "5.2" : "6.1"),
       "-", std::to_string(guarantee)});

  std::string text = fmt::format("\n{}", text_table(rows));
  if (certified.solo && (*certified.solo)[Cost::critical] >= forced) {
    text += "\nThe lock pays as much alone: the adversary added nothing.\n";
  }
  return text;
}

}  // namespace

JsonObject round_keys(JsonObject json, std::size_t number, const Round& round) {
  json.add("round", number)
      .add("active", round.active)
      .add("move", name(round.strategy))
      .add("erased", round.erased)
      .add("rolled_forward", round.rolled_forward)
      .add("vertices", round.vertices)
      .add("edges", round.edges)
      .add("survivors", round.survivors)
      .add("promised", round.promised);
  return json;
}

std::string explain(const Round& round, const NextEvents& next, const Program& program) {
  if (next.size() == 0) return "Nobody has a next critical event.";
  const NextEvents::Contest busiest = next[next.busiest()];
  const std::string meeting =
      busiest.contenders.size() == 1
          ? "Every process is about to access a different cell."
          : fmt::format("{} are about to access {}{}.", processes(busiest.contenders.size()),
                        program.cell_name(busiest.cell),
                        next.size() > 1 ? "; the rest are headed elsewhere" : "");
  if (round.rolled_forward > 0) {
    return fmt::format(
        "{} Erasing would leave too few, so they all go ahead, and whoever is seen is rolled "
        "forward to the end of its passage: a finished process blocks nobody.{}",
        meeting,
        round.erased == 0 ? "" : fmt::format(" This costs {}, erased.", processes(round.erased)));
  }
  if (round.erased == 0) return meeting + " Nobody learns of another, so all go on.";
  return fmt::format(
      "{} To keep the rest from meeting, {} erased; nobody had seen them, so nobody notices.",
      meeting, processes(round.erased) + (round.erased == 1 ? " is" : " are"));
}

Account account_of(Result result, const RoundOptions& options) {
  const std::uint64_t n = result.witness.program->n();
  const Theorem theorem = result.theorem;
  const std::uint64_t guarantee =
      theorem == Theorem::rmr ? rmr_guarantee(n) : adaptive_guarantee(n);
  std::vector<JsonObject> rounds;
  std::vector<std::vector<std::string>> rows = {
      {"round", "active", "move", "erased", "rolled", "graph", "survive", "promised"}};
  for (const Round& round : result.rounds) {
    using std::to_string;
    rounds.push_back(round_keys(JsonObject(), rounds.size() + 1, round));
    rows.push_back({to_string(rounds.size()), to_string(round.active),
                    std::string(name(round.strategy)), to_string(round.erased),
                    to_string(round.rolled_forward), describe_graph(round.vertices, round.edges),
                    to_string(round.survivors), count_or_dash(round.promised)});
  }
  Account account{
      .course =
          describe_course(result.witness, fmt::format("Kim's {} adversary", name(theorem)), options,
                          result.tactics, result.ending, rows, "RF1-RF5 held after every round"),
      .conclusion = [=](const Certified& found) { return conclusion(theorem, guarantee, found); },
      .keys = common_keys(result.witness, result.tactics, guarantee, result.ending, rounds),
      .rounds = rounds.size(),
      .guarantee = guarantee,
      .steps = result.steps};
  account.witness = std::move(result.witness);
  return account;
}

}  // namespace adversary::regular
