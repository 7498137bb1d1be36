// The audit, on locks that nobody designed.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <map>
#include <random>

#include "constructions/regular/construct.h"
#include "lib/report/certify.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::regular;

namespace {

class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  // With `sound`, random wait-free code around a correct lock; otherwise anything.
  std::string lock(bool sound) {
    const std::string entry = statements(2 + below(6), !sound);
    const std::string exit = statements(below(3), !sound);
    return fmt::format(
        "algorithm generated\nshared A[0..N-1]: 0..2 = 0\nshared Own[q in 0..N-1]: 0..2 = 0 at q\n"
        "shared Lock: bool = false\nprivate x = 0\nentry {{\n{}{}}}\nexit {{\n{}Lock := "
        "false\n}}\n",
        entry, sound || below(2) == 0 ? "while tas(Lock) { }\n" : "", exit);
  }

 private:
  std::uint32_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const std::vector<std::string>& from) { return from[below(from.size())]; }

  std::string statements(std::uint32_t count, bool may_wait) {
    std::string text;
    for (; count > 0; --count) text += statement(may_wait) + "\n";
    return text;
  }

  std::string statement(bool may_wait) {
    const std::string array = pick({"A", "A", "Own"});
    const std::string cell = fmt::format(
        "{}[{}]", array, pick({"0", "1", "p", "p / 2", "p / 4", "p % 3", "(p + 1) % N", "x"}));
    const std::string value = pick({"0", "1", "2", "x", "p % 3"});
    switch (below(may_wait ? 7 : 5)) {
      case 0: return fmt::format("x := {}", cell);
      case 1: return fmt::format("{} := {}", cell, value);
      case 2: return fmt::format("x := cas({}, {}, {})", cell, pick({"0", "0", "1", "x"}), value);
      case 3: return fmt::format("if {} == {} {{ {} }}", cell, value, statement(may_wait));
      case 4:
        return fmt::format("if p % 2 == 0 {{ {} }} else {{ {} := 1 }}", statement(may_wait), cell);
      case 5: return fmt::format("await {} != {}", cell, value);
      default: return fmt::format("while {} == {} {{ {} }}", cell, value, statement(may_wait));
    }
  }

  std::mt19937 random_;
};

}  // namespace

TEST_CASE("generated locks keep RF1-RF5 in every round and end in a verified witness") {
  std::map<Outcome, int> outcomes;
  int rolled_and_erased = 0;
  int graphs_with_edges = 0;
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const bool sound = seed % 2 == 0;
    const std::string text = Generator(seed).lock(sound);
    CAPTURE(text);
    const auto program = testing::from_text(text, 4 + seed % 17);
    for (const Theorem theorem : {Theorem::rmr, Theorem::adaptive}) {
      for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
        const Result result = construct(program, {theorem, tactics, 12, true});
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
