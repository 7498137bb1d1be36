// Section 5.5 of Kim's dissertation: the proof of Theorem 5.2 for locks with 2VCAS.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "constructions/regular/construct.h"
#include "lib/base/errors.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::regular;

namespace {

// Returns the most comparisons that succeeded on one cell in the round.
int successes_in(const Round& round) {
  const std::vector<Inequality>& all = round.reasoning.inequalities;
  const auto found = std::ranges::find(all, "2VCAS", &Inequality::name);
  return found == all.end() ? 0 : static_cast<int>(found->comparison.left.value);
}

ProgramPtr lock_that_begins_with(const std::string& statement, std::uint32_t n) {
  return testing::from_text(
      fmt::format("algorithm t\nshared X: 0..3 = 0\nshared Held: bool = false\n"
                  "entry {{\n{}\nawait not tas(Held)\n}}\nexit {{ Held := false }}\n",
                  statement),
      n);
}

// 2048 processes are enough for a cell to be contended under the paper's tactics.
Round first_round(const std::string& statement, Tactics tactics) {
  const Result result =
      construct(lock_that_begins_with(statement, 2048), Theorem::rmr, {tactics, 1, true});
  REQUIRE(certify(result.witness).outcome == Outcome::ok);
  REQUIRE(result.audited.at("2VCAS") >= 2000);
  return result.rounds.at(0);
}

}  // namespace

TEST_CASE("one, two or three comparisons of a cell succeed, and only those are rolled forward") {
  const std::pair<std::string, int> crowds[] = {
      {"cas2(X, 0, 2, 1, 3)", 1},
      {"cas2(X, 0, 1, 1, 2)", 2},
      {"if p % 2 == 0 { cas2(X, 0, 2, 1, 0) } else { cas2(X, 0, 1, 2, 0) }", 3},
      // In the order of their ids these would all succeed, one after the other.
      {"if p % 2 == 0 { cas2(X, 0, 1, 1, 2) } else { cas2(X, 0, 1, 3, 0) }", 2}};
  for (const auto& crowd : crowds) {
    CAPTURE(crowd.first);
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      const Round round = first_round(crowd.first, tactics);
      CHECK(successes_in(round) == crowd.second);
      CHECK(round.rolled_forward == crowd.second);
      CHECK(round.survivors == 2048 - crowd.second);
      CHECK(std::ranges::count(round.reasoning.cases, cas2_case.name) == (crowd.second > 1));
    }
  }
}

TEST_CASE("with a last writer, four are rolled forward for one cell") {
  const Round round = first_round(
      "if p < 5 { X := 0 } else if p % 2 == 0 { cas2(X, 0, 2, 1, 0) } else { cas2(X, 0, 1, 2, 0) }",
      Tactics::paper);
  CHECK(round.rolled_forward == 4);
}

TEST_CASE("a cell is contended from 12 log^2 n events on, and not from 6") {
  const auto strategy = [](const std::string& statement) {
    const ProgramPtr program = lock_that_begins_with(statement, 1024);
    return construct(program, Theorem::rmr, {Tactics::paper, 1}).rounds.at(0).strategy;
  };
  CHECK(strategy("cas(X, 0, 1)") == Strategy::roll_forward);
  CHECK(strategy("cas2(X, 0, 1, 1, 2)") == Strategy::erase);
}

TEST_CASE("a cas2 that exchanges its two values is outside the theorem") {
  const ProgramPtr constant = lock_that_begins_with("cas2(X, 0, 1, 1, 0)", 2);
  CHECK_FALSE(scope_of(Theorem::rmr).includes(*constant));
  CHECK_THROWS_AS(construct(constant, Theorem::rmr), InputError);

  const ProgramPtr computed = lock_that_begins_with("cas2(X, 0, 1, 1, p - p)", 2048);
  CHECK(scope_of(Theorem::rmr).includes(*computed));
  for (const Tactics tactics : {Tactics::greedy, Tactics::paper})
    CHECK_THROWS_AS(construct(computed, Theorem::rmr, {tactics}), InputError);
}

TEST_CASE("generated locks with cas2 keep RF1-RF5 in every round") {
  std::map<int, int> rounds_by_successes;
  int refused = 0;
  int played = 0;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    const bool sound = seed % 3 != 0;
    const std::string text = testing::Generator(seed).with_cas2().lock(sound);
    CAPTURE(text);
    const ProgramPtr program = testing::from_text(text, 4 + seed % 17);
    if (!program->first_use(Op::cas2)) continue;
    CHECK_THROWS_AS(construct(program, Theorem::adaptive), InputError);
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      try {
        const Result result = construct(program, Theorem::rmr, {tactics, 12, true});
        const Certified certified = certify(result.witness);
        ++played;
        if (sound) CHECK(certified.outcome == Outcome::ok);
        if (certified.outcome == Outcome::ok)
          CHECK(certified.cost[Cost::critical] == result.critical);
        for (const Round& round : result.rounds) ++rounds_by_successes[successes_in(round)];
      } catch (const InputError& refusal) {
        CHECK(std::string(refusal.reason()).find("exchanges its two values") != std::string::npos);
        ++refused;
      }
    }
  }
  CAPTURE(played);
  CAPTURE(refused);
  CHECK(rounds_by_successes[2] > 10);
  CHECK(refused > 0);
  CHECK(played > 5 * refused);
}

// A kind is a cas2 on 0..2 that expects the initial value and one other, written in base 3.
TEST_CASE("no two kinds of cas2 need a fourth success, unless one exchanges its values") {
  const auto exchanges = [](int kind) { return kind / 3 % 3 == 0 && kind % 3 == kind / 9; };
  const auto call = [](int kind) {
    return fmt::format("cas2(X, 0, {}, {}, {})", kind / 9, kind % 3, kind / 3 % 3);
  };
  std::map<int, int> pairs_by_successes;
  for (int even = 9; even < 27; ++even) {
    for (int odd = 9; odd < 27; ++odd) {
      if (exchanges(even) || exchanges(odd)) continue;
      const std::string statement =
          fmt::format("if p % 2 == 0 {{ {} }} else {{ {} }}", call(even), call(odd));
      CAPTURE(statement);
      const Result result =
          construct(lock_that_begins_with(statement, 12), Theorem::rmr, {Tactics::greedy, 1, true});
      CHECK(result.rounds.at(0).erased == 0);
      ++pairs_by_successes[successes_in(result.rounds.at(0))];
    }
  }
  CHECK(pairs_by_successes.size() == 4);
  CHECK(pairs_by_successes.rbegin()->first == 3);
}
