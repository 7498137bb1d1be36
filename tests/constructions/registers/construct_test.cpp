#include "constructions/registers/construct.h"

#include <doctest/doctest.h>

#include "constructions/registers/report.h"
#include "constructions/toolkit/parts.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "lib/verify/hidden.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

Certified played(const ProgramPtr& program, Tactics tactics) {
  return certify(
      registers::entry()
          .play(program, {.tactics = tactics, .audit = true, .budget = Budget().with_steps(20'000)})
          .witness);
}

}  // namespace

TEST_CASE("a newcomer is put in at an earlier time when the same cells come round again") {
  toolkit::Computation c({testing::from_text(R"(algorithm t
    import burns as Inner
    shared Turn: 0..2 = 0
    shared Door[0..2]: 0..N-1 = 0
    entry { Door[Turn] := p; Inner.entry() }
    exit { Turn := (Turn + 1) % 3; Inner.exit() })",
                                             2),
                          MemoryModel::atomic,
                          {}});
  const std::vector<registers::Round> rounds = registers::construct(c, {.is_greedy = false});
  CHECK(rounds.at(1).block_writes == 3);
  CHECK(rounds.at(1).insertions == 1);
  CHECK(c.poised(0).cell != c.poised(1).cell);
}

TEST_CASE("the audit refuses what is not covered, or not hidden") {
  const ProgramPtr program = testing::from_text(
      "algorithm t\nshared X: 0..2 = 0\nshared F[0..1]: 0..2 = 0\nentry { if p == 0 { X := 1 }; "
      "F[p] := X }\nexit { }",
      2);
  const auto violation = [&](std::initializer_list<std::uint32_t> schedule) {
    std::vector<Move> moves;
    for (const std::uint32_t p : schedule) moves.push_back({ProcessId{p}});
    return check_hidden(program, moves).violation.value_or("");
  };
  CHECK(violation({0, 1, 1}).empty());
  CHECK(violation({1}) == "p1 covers no cell of its own");
  CHECK(violation({0, 0, 0}) == "a coverer shows in X");
  CHECK(violation({0, 0, 0, 1, 1, 1, 1, 1, 1}) == "p1 has seen a coverer, at step 5");
}

TEST_CASE("on generated locks it covers N cells, or shows a fault that the search confirms") {
  std::map<Outcome, int> seen;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    const std::string text = testing::Generator(seed, false).lock(seed % 3 == 0);
    const ProgramPtr program = testing::from_text(text, 3);
    if (!registers::entry().scope.includes(*program)) continue;
    CAPTURE(text);
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      const Certified certified = played(program, tactics);
      ++seen[certified.outcome];
      if (certified.outcome == Outcome::ok) CHECK(certified.covered == 3);
      if (is_finding(certified.outcome) && tactics == Tactics::paper)
        CHECK(is_finding(search::check(program, {}, {}).outcome));
    }
  }
  CHECK(seen[Outcome::ok] > 20);
  CHECK(seen[Outcome::exclusion_violated] > 10);
  CHECK(seen[Outcome::no_progress] > 5);
  CHECK(seen[Outcome::limit] == 0);
}
