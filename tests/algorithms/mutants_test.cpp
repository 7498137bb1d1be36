// On locks that nobody meant, every construction ends in a verified witness or a stated refusal,
// and the exhaustive search agrees with each finding.
#include <doctest/doctest.h>

#include "algorithms/catalogue.h"
#include "constructions/list.h"
#include "constructions/metasteps/linearize.h"
#include "lib/language/compiler/compile.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"

using namespace adversary;

namespace {

struct Census {
  int refused = 0;
  int undecided = 0;
  std::map<std::pair<std::string, Outcome>, int> confirmed;

  void judge(const Witness& witness) {
    const Outcome found = certify(witness).outcome;
    if (found == Outcome::ok || found == Outcome::limit) return;
    const search::Scope scope{
        .memory = witness.memory, .passages = 1, .max_states = 100'000, .max_values = 16};
    const Outcome searched =
        search::check(witness.program, scope,
                      {found == Outcome::exclusion_violated, found == Outcome::no_progress})
            .outcome;
    // The search stops at any algorithm error, which may hide the finding.
    if (searched == Outcome::limit || (searched == Outcome::algorithm_error && found != searched)) {
      ++undecided;
      return;
    }
    CHECK(name(searched) == name(found));
    ++confirmed[{witness.made_by, found}];
  }

  void try_all(const std::string& text, std::uint32_t n) {
    CAPTURE(text);
    Order order = {1, 0, 2};
    order.resize(n);
    for (const Adversary& adversary : constructions()) {
      try {
        const ProgramPtr program = compile(source_from_text("mutant.alg", text),
                                           {.n = n, .keep_fences = adversary.scope.needs_fences});
        judge(
            adversary
                .play(program, {.audit = true, .order = order, .budget = Budget().with_steps(2000)})
                .witness);
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
};

}  // namespace

TEST_CASE("mutants and generated locks") {
  Census census;
  for (const std::string name : {"lamport-fast", "yang-anderson", "peterson", "burns", "dekker",
                                 "filter", "test-and-set", "kim-lfcu", "dijkstra"}) {
    const std::string text = find_source(name).text;
    const std::size_t body = text.find("entry {");
    testing::Generator generator(1);
    for (std::uint32_t i = 0; i < 30; ++i)
      census.try_all(
          text.substr(0, body) + generator.mutant(text.substr(body, text.find("about {") - body)),
          2 + i % 3 / 2);
  }
  for (std::uint32_t seed = 0; seed < 150; ++seed)
    census.try_all(testing::Generator(seed, seed % 3 == 0).lock(false), 2 + seed % 2);

  int confirmed = 0;
  for (const auto& [kind, count] : census.confirmed) confirmed += count;
  CHECK(census.confirmed.size() >= 12);  // Of five constructions times three findings.
  CHECK(census.refused > 0);
  CHECK(census.undecided * 10 < confirmed);
}
