#include "constructions/regular/report.h"

#include <fmt/core.h>

#include "constructions/erasing/report.h"
#include "constructions/regular/bound.h"
#include "constructions/regular/construct.h"

namespace adversary::regular {
namespace {

JsonObject round_keys(std::size_t number, const Round& round) {
  return JsonObject()
      .add("round", number)
      .add("active", round.active)
      .add("move", name(round.strategy))
      .add("erased", round.erased)
      .add("rolled_forward", round.rolled_forward)
      .add("vertices", round.vertices)
      .add("edges", round.edges)
      .add("survivors", round.survivors)
      .add("promised", round.promised);
}

std::string explain(const Round& round, const Program& program) {
  const AccessSummary& next = round.accesses;
  if (next.cells == 0) return "Nobody has a next critical event.";
  const std::string accesses =
      next.at_busiest == 1 ? "Every process is about to access a different cell."
                           : fmt::format("{} are about to access {}{}.", processes(next.at_busiest),
                                         program.cell_name(next.busiest),
                                         next.cells > 1 ? "; the rest are headed elsewhere" : "");
  if (round.rolled_forward > 0) {
    return fmt::format(
        "{} Erasing would leave too few, so they all go ahead, and whoever is seen is rolled "
        "forward to the end of its passage: a finished process blocks nobody.{}",
        accesses,
        round.erased == 0 ? "" : fmt::format(" This costs {}, erased.", processes(round.erased)));
  }
  if (round.erased == 0) return accesses + " Nobody learns of another, so all go on.";
  return fmt::format(
      "{} To keep the rest from meeting, {} erased; nobody had seen them, so nobody notices.",
      accesses, processes(round.erased) + (round.erased == 1 ? " is" : " are"));
}

std::uint64_t guarantee_of(Theorem theorem, LockClass lock_class, const std::string& n) {
  return theorem == Theorem::rmr ? rmr_guarantee(n, lock_class) : adaptive_guarantee(n);
}

std::uint64_t guarantee_for(Theorem theorem, const Program& program) {
  return guarantee_of(theorem, class_of_comparisons(program), std::to_string(program.n()));
}

std::span<const ProofCase> cases_of(Theorem theorem, const Program& program) {
  if (program.first_use(Op::cas2)) return rmr_cases_with_cas2;
  return theorem == Theorem::rmr ? std::span<const ProofCase>(rmr_cases) : adaptive_cases;
}

ConstructionReport play_and_report(Theorem theorem, const ProgramPtr& program,
                                   const Request& request) {
  Result result = construct(program, theorem, request);
  const std::uint64_t guarantee = guarantee_for(theorem, *program);
  std::vector<JsonObject> rounds;
  std::vector<std::vector<std::string>> rows = {
      {"round", "active", "move", "erased", "rolled", "graph", "survive", "promised"}};
  std::vector<Reasoning> reasoning;
  for (const Round& round : result.rounds) {
    reasoning.push_back(round.reasoning);
    using std::to_string;
    rounds.push_back(round_keys(rounds.size() + 1, round));
    rows.push_back(
        {to_string(rounds.size()), to_string(round.active),
         round.erased + round.rolled_forward == 0 ? "erase nobody"
                                                  : std::string(name(round.strategy)),
         to_string(round.erased), to_string(round.rolled_forward),
         round.vertices == 0 ? "-" : fmt::format("{} v, {} e", round.vertices, round.edges),
         to_string(round.survivors), count_or_dash(round.promised)});
  }
  const auto note = [&](std::size_t i) {
    const Round& round = result.rounds[i];
    JsonObject keys = round_note(rounds[i], explain(round, *program), *program, round.snapshot);
    round.reasoning.add_keys(keys, i + 1);
    return keys;
  };
  return make_report(result, request,
                     {fmt::format("Kim's {} adversary", name(theorem)), rows, rounds, guarantee,
                      rounds.size(), note, reasoning, cases_of(theorem, *program)});
}

Bound bound_of(Theorem theorem, LockClass lock_class = LockClass::with_comparisons) {
  const bool is_rmr = theorem == Theorem::rmr;
  return {.guarantee =
              [=](const std::string& n) {
                return std::to_string(guarantee_of(theorem, lock_class, n));
              },
          .threshold =
              [=](const std::string& k) {
                return is_rmr ? rmr_threshold(k, lock_class) : adaptive_threshold(k);
              },
          .claim =
              [=](const std::string& k) {
                return fmt::format(
                    "Kim, Theorem {}: some process takes at least {} critical events, try and "
                    "enter included{}.\n",
                    is_rmr ? "5.2" : "6.1", k,
                    is_rmr ? "" : ",\nwhile fewer than twice as many processes take part");
              }};
}

Bound bound_with_cas2() {
  Bound bound = bound_of(Theorem::rmr, LockClass::with_cas2);
  bound.preface.text = "For locks that also use cas2, but never to exchange two values:\n";
  bound.preface.json.add("cas2", true);
  return bound;
}

}  // namespace

Adversary rmr_entry() {
  return {
      .name = name(Theorem::rmr),
      .scope = scope_of(Theorem::rmr),
      .theorem =
          {"Kim, Theorem 5.2",
           "In every lock for N processes that uses only reads, writes and comparisons, such as "
           "compare-and-swap or a cas2 that does not exchange its values (section 5.5), some "
           "passage takes Ω(log N / log log N) critical events. The same bound follows for remote "
           "references, unless caches are updated in place and a failed comparison is local.",
           "critical events, with try and enter", std::bind_front(guarantee_for, Theorem::rmr),
           rmr_cases},
      .play = std::bind_front(play_and_report, Theorem::rmr),
      .bound = [](const auto& /*f*/) { return bound_of(Theorem::rmr); },
      .with_cas2 = Adversary::Extension{bound_with_cas2, rmr_cases_with_cas2},
      .construct_help = {"Force log N / log log N remote references (Kim, ch. 5)",
                         "lamport-fast -n 1024"},
      .sweep_help = {"Count forced remote references as N grows", "yang-anderson -n 2^2..2^10"},
      .demo = {"three-gates", 18}};
}

Adversary adaptive_entry() {
  return {
      .name = name(Theorem::adaptive),
      .scope = scope_of(Theorem::adaptive),
      .theorem =
          {"Kim, Theorem 6.1",
           "In every lock that uses only reads, writes and comparisons, and for every k, once N is "
           "large enough some passage takes k critical events while fewer than 2k processes take "
           "part. So a bound on its cost that depends only on the contention cannot be sublinear.",
           "critical events, with try and enter", std::bind_front(guarantee_for, Theorem::adaptive),
           adaptive_cases},
      .play = std::bind_front(play_and_report, Theorem::adaptive),
      .bound = [](const auto& /*f*/) { return bound_of(Theorem::adaptive); },
      .is_about_contention = true,
      .construct_help = {"Force a cost that is linear in the contention (Kim, ch. 6)",
                         "splitter-chain -n 256"},
      .sweep_help = {"Measure an adaptive lock's cost as N grows", "splitter-chain -n 2^2..2^6"},
      .demo = {"three-gates", 10}};
}

}  // namespace adversary::regular
