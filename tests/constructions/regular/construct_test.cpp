#include "constructions/regular/construct.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "constructions/regular/bound.h"
#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::regular;
using testing::from_catalogue;
using testing::from_text;

namespace {

struct Checked {
  Result result;
  Certified certified;

  std::uint64_t solo() const { return certified.solo.value()[Cost::critical]; }
  bool has_move(Strategy strategy) const {
    return std::any_of(result.rounds.begin(), result.rounds.end(),
                       [&](const Round& round) { return round.strategy == strategy; });
  }
};

Checked checked(const ProgramPtr& program, Request options = {}, Theorem theorem = Theorem::rmr) {
  options.audit = true;
  Result result = construct(program, theorem, options);
  const Certified certified = certify(result.witness);
  if (certified.outcome == Outcome::ok) CHECK(certified.cost[Cost::critical] == result.critical);
  return {std::move(result), certified};
}

}  // namespace

TEST_CASE("lamport-fast is driven down its slow path by one other process") {
  const Checked run = checked(from_catalogue("lamport-fast", 64));
  CHECK(run.solo() == 5);
  CHECK(run.result.critical >= 69);
  CHECK(run.certified.contention == 2);
}

TEST_CASE("Pr1: a process that is rolled forward pays the bound") {
  const Checked run = checked(from_catalogue("lamport-fast", 1024), {.tactics = Tactics::paper});
  CHECK(run.result.ending == EndReason::costly_passage);
  CHECK(run.result.critical == 1029);
}

TEST_CASE("Pr2: both cases keep what Lemma 5.7 promises, until Figure 5.9 stops") {
  const Checked run = checked(from_catalogue("test-and-set", 1024), {.tactics = Tactics::paper});
  CHECK(run.result.ending == EndReason::enough_events);
  CHECK(run.has_move(Strategy::roll_forward));
  CHECK(run.result.critical == 9);
  for (const Round& round : run.result.rounds) CHECK(round.survivors >= round.promised.value());

  const Result small =
      checked(from_catalogue("test-and-set", 256), {.tactics = Tactics::paper}).result;
  REQUIRE(small.rounds.size() == 1);
  CHECK(small.rounds[0].strategy == Strategy::erase);
  CHECK(small.rounds[0].edges == 256 * 255 / 2);
}

TEST_CASE("greedy rolls forward below the printed threshold") {
  CHECK(checked(from_catalogue("test-and-set", 64)).result.critical >= 63);
  const Checked tree = checked(from_catalogue("cas-tree", 1024));
  CHECK(tree.solo() == 5);
  CHECK(tree.result.critical >= 18);
}

TEST_CASE("yang-anderson pays no more than it does alone") {
  for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
    const Checked run = checked(from_catalogue("yang-anderson", 1024), {.tactics = tactics});
    CHECK(run.result.critical == 40);
    CHECK(run.solo() == 40);
    const std::vector<std::size_t> active = {1024, 1024, 512, 512, 512, 256};
    REQUIRE(run.result.rounds.size() >= active.size());
    for (std::size_t i = 0; i < active.size(); ++i) CHECK(run.result.rounds[i].active == active[i]);
  }
}

TEST_CASE("Lemma 6.1 takes both cases, and at most two finish in a round") {
  for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
    const Checked run = checked(from_catalogue("lamport-fast", 256), {tactics}, Theorem::adaptive);
    CHECK(run.has_move(Strategy::erase));
    CHECK(run.has_move(Strategy::roll_forward));

    const Checked chain =
        checked(from_catalogue("splitter-chain", 256), {tactics}, Theorem::adaptive);
    for (const Round& round : chain.result.rounds) CHECK(round.rolled_forward <= 2);
    CHECK(chain.certified.contention <= 2 * chain.result.rounds.size() + 1);
    CHECK(chain.result.critical > chain.solo());
  }
}

TEST_CASE("every run meets its theorem's guarantee, and greedy never trails paper") {
  for (const std::string lock :
       {"test-and-set", "lamport-fast", "yang-anderson", "cas-tree", "burns"}) {
    for (const std::uint32_t n : {1U, 2U, 3U, 7U, 40U}) {
      for (const Theorem theorem : {Theorem::rmr, Theorem::adaptive}) {
        CAPTURE(lock);
        CAPTURE(n);
        const auto program = from_catalogue(lock, n);
        const Result by_paper = checked(program, {Tactics::paper}, theorem).result;
        CHECK(by_paper.witness.outcome == Outcome::ok);
        CHECK(checked(program, {Tactics::greedy}, theorem).result.critical >= by_paper.critical);
        CHECK(by_paper.critical + 2 >= (theorem == Theorem::rmr
                                            ? rmr_guarantee(std::to_string(n))
                                            : adaptive_guarantee(std::to_string(n))));
      }
    }
  }
}

TEST_CASE("Figure 5.8: writes, failing comparisons, one success, reads") {
  const auto program = from_text(R"(algorithm mixed
    shared X: int = 0
    shared Lock: bool = false
    entry {
      if p % 4 == 0 {
        var x = X
      } else if p % 4 == 1 {
        var x = cas(X, 7, 8)
      } else if p % 4 == 2 {
        var x = cas(X, 8, 6)
      } else {
        X := 7
      }
      while tas(Lock) { }
    }
    exit { Lock := false })",
                                 8);
  const Result result = checked(program, {Tactics::paper}, Theorem::adaptive).result;
  CHECK(result.rounds[0].survivors == 6);
  CHECK(result.rounds[0].snapshot->rolled_forward == std::vector{ProcessId{7}, ProcessId{1}});
}

TEST_CASE("findings come with witnesses") {
  const auto run = [](const std::string& entry) {
    return checked(
               from_text("algorithm broken\nshared X: 0..3 = 0\nshared A[0..N-1]: bool = false\n"
                         "entry { " +
                             entry + " }\nexit { }\n",
                         8))
        .certified;
  };
  SUBCASE("two are poised to enter") {
    const Certified found = run("A[p] := true");
    CHECK(found.outcome == Outcome::exclusion_violated);
    CHECK(found.contention == 2);
  }
  SUBCASE("one waits for nobody") {
    const Certified found = run("await A[p]");
    CHECK(found.outcome == Outcome::no_progress);
    CHECK(found.contention == 1);
  }
  SUBCASE("the lock is never released") {
    CHECK(run("while cas(X, 0, 1) != 0 { }").outcome == Outcome::no_progress);
  }
  SUBCASE("one that is rolled forward loops with writes") {
    CHECK(run("X := 1; loop { X := 2; X := 3 }").outcome == Outcome::no_progress);
  }
  SUBCASE("a value is out of range") {
    CHECK(run("A[p] := true; X := p").outcome == Outcome::algorithm_error);
  }
}

TEST_CASE("work that is cut short says so") {
  const auto counter = from_text(
      "algorithm counts\nshared X: int = 0\nentry { loop { X := X + 1 } }\nexit { }\n", 4);
  CHECK(checked(counter, {.budget = Budget().with_steps(2000)}).certified.outcome ==
        Outcome::limit);

  const Result few = checked(from_catalogue("test-and-set", 64), {.rounds = 5}).result;
  CHECK(few.ending == EndReason::round_limit);
  CHECK(few.rounds.size() == 5);
}

TEST_CASE("fetch_add is outside the theorem") {
  CHECK_THROWS_AS(construct(from_catalogue("ticket", 4), Theorem::rmr), InputError);
}
