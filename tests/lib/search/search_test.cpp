#include "lib/search/search.h"

#include <doctest/doctest.h>

#include "constructions/regular/construct.h"
#include "lib/schedule/run.h"
#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::search;
using testing::from_catalogue;
using testing::from_text;

namespace {

Outcome checked(const ProgramPtr& program, const Scope& scope = {},
                const Properties& properties = {}) {
  const Verdict verdict = check(program, scope, properties);
  if (verdict.witness) CHECK(certify(*verdict.witness).outcome == verdict.outcome);
  return verdict.outcome;
}

Outcome checked(const std::string& lock, std::uint32_t n, const Scope& scope = {},
                const Properties& properties = {}) {
  return checked(from_catalogue(lock, n, has_buffers(scope.memory)), scope, properties);
}

std::uint64_t maximum(const ProgramPtr& program, Cost cost, const Scope& scope = {.passages = 1}) {
  const Worst found = worst(program, scope, cost);
  REQUIRE(found.verdict.outcome == Outcome::ok);
  const Certified certified = certify(found.verdict.witness.value());
  if (found.unbounded) return UINT64_MAX;
  CHECK(certified.cost[cost] == found.maximum);
  return found.maximum;
}

}  // namespace

TEST_CASE("known verdicts") {
  const Properties exclusion{.progress = false};
  CHECK(checked("peterson", 2, {MemoryModel::tso}, {.starvation = true}) == Outcome::ok);
  CHECK(checked("peterson-swapped", 2) == Outcome::exclusion_violated);
  CHECK(checked("peterson-swapped", 2, {}, {.exclusion = false}) == Outcome::ok);
  CHECK(checked("peterson-unfenced", 2) == Outcome::ok);
  CHECK(checked("peterson-unfenced", 2, {MemoryModel::tso}) == Outcome::exclusion_violated);
  CHECK(checked("lamport-fast", 2, {MemoryModel::safe, 1}, exclusion) == Outcome::ok);
  CHECK(checked("lamport-fast", 3, {MemoryModel::safe, 1}, exclusion) ==
        Outcome::exclusion_violated);
  CHECK(checked("burns", 3, {MemoryModel::safe}, exclusion) == Outcome::ok);
  CHECK(checked("burns", 2, {}, {.starvation = true}) == Outcome::starvation);
  CHECK(checked("test-and-set", 2, {MemoryModel::tso}, {.starvation = true}) ==
        Outcome::starvation);
  CHECK(checked("yang-anderson", 3, {}, {.starvation = true}) == Outcome::ok);
  CHECK(checked("splitter-chain", 3, {.passages = 1}) == Outcome::ok);
  CHECK(
      checked(from_text(
                  "algorithm t\nshared F[0..1]: bool = false\nentry { F[p] := true }\nexit { }", 3),
              {}, {.exclusion = false}) == Outcome::algorithm_error);
}

TEST_CASE("a safety counterexample is a shortest one") {
  // Each process needs try, two writes and enter; one reads once and the other twice.
  CHECK(check(from_catalogue("peterson-swapped", 2), {}, {}).witness->moves.size() == 11);
}

TEST_CASE("deadlock, the remainder, crashes, coins and k-exclusion") {
  const std::string flags =
      "algorithm t\nshared F[0..1]: bool = false\nentry { F[p] := true; await not F[1 - p] }\nexit "
      "{ F[p] := false }";
  CHECK(checked(from_text(flags, 2)) == Outcome::no_progress);
  const std::string turns =
      "algorithm t\nshared T: 0..1 = 0\nentry { await T == p }\nexit { T := 1 - p }";
  CHECK(checked(from_text(turns, 2)) == Outcome::no_progress);
  CHECK(checked("peterson", 2, {}, {.crashes = 1}) == Outcome::no_progress);
  const std::string gamble =
      "algorithm t\nshared L: bool = false\nentry { if flip() { await not tas(L) } }\nexit { L := "
      "false }";
  CHECK(checked(from_text(gamble, 2)) == Outcome::exclusion_violated);

  const std::string two_slots =
      "\nshared L[0..1]: bool = false\nprivate s = 0\nentry { while tas(L[s]) { s := 1 - s } "
      "}\nexit { L[s] := false }";
  CHECK(checked(from_text("algorithm t" + two_slots, 3)) == Outcome::exclusion_violated);
  const auto two_exclusion = from_text("algorithm t\nadmits 2" + two_slots, 3);
  CHECK(checked(two_exclusion, {}, {.crashes = 1}) == Outcome::ok);
  CHECK(checked(two_exclusion, {}, {.crashes = 2}) == Outcome::no_progress);
}

TEST_CASE("a search that is cut short names its bound") {
  const auto bound = [](const std::string& lock, const Scope& scope) {
    const Verdict verdict = check(from_catalogue(lock, 2, has_buffers(scope.memory)), scope, {});
    CHECK(verdict.outcome == Outcome::limit);
    return verdict.bounds_touched.begin()->substr(0, 12);
  };
  CHECK(bound("peterson", {.max_states = 10}) == "--max-states");
  CHECK(bound("peterson", {.max_memory = 1000}) == "--max-memory");
  CHECK(bound("peterson", {.memory = MemoryModel::tso, .max_buffer = 1}) == "--max-buffer");
  CHECK(bound("ticket", {}) == "--max-values");
}

TEST_CASE("the ticket lock costs N + 2 with caches, and without bound in DSM") {
  for (const std::uint32_t n : {2U, 3U, 4U})
    CHECK(maximum(from_catalogue("ticket", n), Cost::cc_wb) == n + 2);
  CHECK(maximum(from_catalogue("ticket", 2), Cost::dsm) == UINT64_MAX);
  CHECK(maximum(from_catalogue("peterson", 2, true), Cost::fences, {MemoryModel::tso, 2}) == 2);
}

TEST_CASE("no construction or run reports more than worst, in any measure") {
  for (const std::string lock : {"lamport-fast", "test-and-set", "yang-anderson", "burns"}) {
    const auto program = from_catalogue(lock, lock == "test-and-set" ? 3 : 2);
    std::vector<Witness> witnesses = {
        regular::construct(program, regular::Theorem::rmr).witness,
        regular::construct(program, regular::Theorem::adaptive).witness};
    for (std::uint64_t seed = 0; seed < 20; ++seed)
      witnesses.push_back(run(program, {.schedule = Schedule::random, .seed = seed}));
    for (std::size_t i = 0; i < cost_names.size(); ++i) {
      const std::uint64_t most = maximum(program, static_cast<Cost>(i));
      for (const Witness& witness : witnesses) CHECK(certify(witness).cost.counts[i] <= most);
    }
  }
}
