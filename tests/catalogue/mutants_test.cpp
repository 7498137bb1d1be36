// On locks that nobody meant, every construction ends in a verified witness or a stated refusal,
// and the exhaustive search agrees with each finding.
#include <doctest/doctest.h>

#include "algorithms/catalogue.h"
#include "constructions/all/adversaries.h"
#include "constructions/metasteps/linearize.h"
#include "lib/explore/search.h"
#include "lib/report/certify.h"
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
    const explore::Scope scope{
        .memory = witness.memory, .passages = 1, .max_states = 100'000, .max_values = 16};
    const Outcome searched =
        explore::check(witness.program, scope,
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
    for (std::size_t i = 0; i <= adversary_names.size(); ++i) {
      try {
        const auto adversary = static_cast<Adversary>(i);
        const ProgramPtr program = compile(source_from_text("mutant.alg", text),
                                           {.n = n, .keep_fences = needs_fences(adversary)});
        if (i < adversary_names.size()) {
          judge(play(adversary, program, {.audit = true, .max_steps = 2000}).witness);
        } else {
          metasteps::Order order = {1, 0, 2};
          order.resize(n);
          judge(witness_of(metasteps::construct(program, order, {.max_steps = 2000})));
        }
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
