// The audit, on locks that nobody designed.
#include <doctest/doctest.h>

#include <map>

#include "constructions/regular/construct.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::regular;

TEST_CASE("generated locks keep RF1-RF5 in every round and end in a verified witness") {
  std::map<Outcome, int> outcomes;
  int rolled_and_erased = 0;
  int graphs_with_edges = 0;
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const bool sound = seed % 2 == 0;
    const std::string text = testing::Generator(seed).lock(sound);
    CAPTURE(text);
    const auto program = testing::from_text(text, 4 + seed % 17);
    for (const Theorem theorem : {Theorem::rmr, Theorem::adaptive}) {
      for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
        const Result result = construct(program, theorem, {tactics, 12, true});
        const Certified certified = certify(result.witness);
        ++outcomes[certified.outcome];
        if (sound) CHECK(certified.outcome == Outcome::ok);
        if (certified.outcome == Outcome::ok)
          CHECK(certified.cost[Cost::critical] == result.critical);
        for (const Round& round : result.rounds) {
          rolled_and_erased += round.rolled_forward > 0 && round.erased > 0 ? 1 : 0;
          graphs_with_edges += round.edges > 0 ? 1 : 0;
        }
      }
    }
  }
  CHECK(outcomes[Outcome::exclusion_violated] > 0);
  CHECK(outcomes[Outcome::no_progress] > 0);
  CHECK(outcomes[Outcome::limit] == 0);
  CHECK(rolled_and_erased > 0);
  CHECK(graphs_with_edges > 0);
}
