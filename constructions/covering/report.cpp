#include "constructions/covering/report.h"

#include <fmt/core.h>

#include "constructions/covering/bound.h"
#include "constructions/covering/construct.h"
#include "constructions/erasing/report.h"

namespace adversary::covering {
namespace {

using std::to_string;

JsonObject round_keys(std::size_t number, const Round& round) {
  return JsonObject()
      .add("round", number)
      .add("active", round.active)
      .add("move", name(round.strategy))
      .add("erased", round.erased)
      .add("chain_erased", round.chain_erased)
      .add("chained", round.chained)
      .add("exchanged", round.exchanged)
      .add("stalled", round.stalled)
      .add("invocations", round.invocations)
      .add("edges", round.edges)
      .add("survivors", round.survivors)
      .add("promised", round.promised);
}

std::string explain(const Round& round, Tactics tactics) {
  std::string erased = round.erased == 0
                           ? ""
                           : fmt::format(" {} in the way must be erased.", processes(round.erased));
  if (round.chain_erased > 0)
    erased +=
        fmt::format(" {} covering writer(s) would be seen, and are erased.", round.chain_erased);
  if (round.chained > 0)
    erased +=
        fmt::format(" That leaves too few to cover a cell, so {} of its writers follow(s) them.",
                    round.chained);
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
        "A read would show another process's value. So a writer of that cell is held back, its "
        "later steps are taken back, and it opens its write only now; during it the read may "
        "return what it returns alone.{}",
        erased);
  }
  return round.erased == 0 ? "The processes write. Nobody reads those values yet, so all go on."
                           : "A read would show a cell's only other writer." + erased;
}

std::uint64_t guarantee_for(const Program& program) {
  return covering_guarantee(to_string(program.n()));
}

ConstructionReport play_and_report(const ProgramPtr& program, const Request& request) {
  Result result = construct(program, request);
  const std::uint64_t guarantee = guarantee_for(*program);
  std::vector<JsonObject> rounds;
  std::vector<std::vector<std::string>> rows = {{"round", "active", "move", "erased", "chain",
                                                 "stalled", "invoke", "edges", "survive",
                                                 "promised"}};
  std::vector<Reasoning> reasoning;
  for (const Round& round : result.rounds) {
    reasoning.push_back(round.reasoning);
    rounds.push_back(round_keys(rounds.size() + 1, round));
    rows.push_back({to_string(rounds.size()), to_string(round.active),
                    round.strategy == Strategy::erasing && round.erased == 0
                        ? "erase nobody"
                        : std::string(name(round.strategy)),
                    to_string(round.erased), to_string(round.chain_erased),
                    to_string(round.stalled), to_string(round.invocations), to_string(round.edges),
                    to_string(round.survivors), count_or_dash(round.promised)});
  }
  const std::uint64_t before_entering = result.distinct;
  const auto note = [&](std::size_t i) {
    const Round& round = result.rounds[i];
    JsonObject keys =
        round_note(rounds[i], explain(round, result.tactics), *program, round.snapshot);
    round.reasoning.add_keys(keys, i + 1);
    return keys;
  };
  ConstructionReport report = make_report(result, request,
                                          {"Kim's covering adversary", rows, rounds, guarantee,
                                           rounds.size(), note, reasoning, proof_cases});
  report.conclusion = [=](const Certified& /*found*/) {
    return fmt::format(
        "\nThe process accesses {} distinct cell(s) before it enters, which is what the theorem "
        "counts.\nThis does not show the lock safe on such registers; `check --memory safe` can.\n",
        before_entering);
  };
  if (report.witness.outcome == Outcome::ok) report.keys.add("distinct", before_entering);
  return report;
}

Bound bound_of(const std::optional<std::string>& /*adaptivity*/) {
  return {.guarantee = [](const std::string& n) { return to_string(covering_guarantee(n)); },
          .threshold = covering_threshold,
          .claim =
              [](const std::string& k) {
                return fmt::format(
                    "Kim, Theorem 7.2: in a lock that is safe on nonatomic registers, some process "
                    "that runs\n"
                    "alone accesses at least {} distinct cell(s) before it enters.\n",
                    k);
              }};
}

}  // namespace

Adversary entry() {
  return {.name = "covering",
          .scope = scope,
          .theorem = {"Kim, Theorem 7.2",
                      "In every lock of reads and writes for N processes that is correct on safe "
                      "registers, where a read that overlaps a write may return anything, some "
                      "process accesses Ω(log N / log log N) distinct cells before it enters, even "
                      "when it runs alone. So no such lock is fast.",
                      "distinct cells", guarantee_for, proof_cases},
          .play = play_and_report,
          .bound = bound_of,
          .construct_help = {"Force a costly solo run or a bug on safe registers (Kim, ch. 7)",
                             "lamport-fast -n 16"},
          .sweep_help = {"Measure the solo cost on safe registers as N grows", "burns -n 2^2..2^6"},
          .demo = {"paired-fast", 6}};
}

}  // namespace adversary::covering
