#include "constructions/covering/report.h"

#include <fmt/core.h>

#include "constructions/common/scene.h"
#include "lib/math/covering_bounds.h"
#include "lib/report/table.h"

namespace adversary::covering {

using std::to_string;

JsonObject round_keys(JsonObject json, std::size_t number, const Round& round) {
  json.add("round", number)
      .add("active", round.active)
      .add("move", name(round.strategy))
      .add("erased", round.erased)
      .add("chain_erased", round.chain_erased)
      .add("exchanged", round.exchanged)
      .add("stalled", round.stalled)
      .add("invocations", round.invocations)
      .add("edges", round.edges)
      .add("survivors", round.survivors)
      .add("promised", round.promised);
  return json;
}

std::string explain(const Round& round, Tactics tactics) {
  const std::string erased =
      round.erased == 0 ? ""
                        : fmt::format(" {} in the way must be erased.", processes(round.erased));
  if (round.strategy == Strategy::readers)
    return "Each process reads a new cell, and gets what it would get alone." + erased;
  if (tactics == Tactics::paper) {
    return round.strategy == Strategy::erasing
               ? "Few write to any one cell, so each cell keeps a single writer." + erased
               : fmt::format(
                     "Many are about to write the same cell. {} stall there, to open "
                     "their writes later and hide the rest from each other.{}",
                     processes(round.stalled), erased);
  }
  if (round.strategy == Strategy::covering) {
    return fmt::format(
        "A read would show another process's value. So a writer of that cell is held back and "
        "opens its write only now; during it the read may return what it returns alone.{}",
        erased);
  }
  return round.erased == 0 ? "The processes write. Nobody reads those values yet, so all go on."
                           : "A read would show a cell's only other writer." + erased;
}

Account account_of(Result result, const RoundOptions& options) {
  const std::uint64_t guarantee = covering_guarantee(to_string(result.witness.program->n()));
  std::vector<JsonObject> rounds;
  std::vector<std::vector<std::string>> rows = {{"round", "active", "move", "erased", "chain",
                                                 "stalled", "invoke", "edges", "survive",
                                                 "promised"}};
  for (const Round& round : result.rounds) {
    rounds.push_back(round_keys(JsonObject(), rounds.size() + 1, round));
    rows.push_back({to_string(rounds.size()), to_string(round.active),
                    std::string(name(round.strategy)), to_string(round.erased),
                    to_string(round.chain_erased), to_string(round.stalled),
                    to_string(round.invocations), to_string(round.edges),
                    to_string(round.survivors), count_or_dash(round.promised)});
  }
  const auto conclusion = [guarantee, before_entering = result.distinct](const Certified& found) {
    return fmt::format(
        "\n{}\nThis does not show the lock safe on such registers; `check --memory safe` can.\n",
        text_table({{"distinct cells, alone", "count"},
                    {"in the whole passage", to_string(found.cost[Cost::distinct])},
                    {"before entering", to_string(before_entering)},
                    {"guaranteed by Theorem 7.2 at this N", to_string(guarantee)}}));
  };
  Account account{
      .course = describe_course(result.witness, "Kim's covering adversary", options, result.tactics,
                                result.ending, rows,
                                result.tactics == Tactics::paper
                                    ? "R1-R4, rank 0 and solo behaviour held after every round"
                                    : "every process did just what it does solo"),
      .conclusion = conclusion,
      .keys = common_keys(result.witness, result.tactics, guarantee, result.ending, rounds),
      .rounds = rounds.size(),
      .guarantee = guarantee,
      .steps = result.steps};
  if (result.witness.outcome == Outcome::ok) account.keys.add("distinct", result.distinct);
  account.witness = std::move(result.witness);
  return account;
}

}  // namespace adversary::covering
