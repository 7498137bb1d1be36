#include "lib/search/place_fences.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "lib/search/fence_sites.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::search;

namespace {

using Sets = std::set<std::set<std::uint32_t>>;

// By trying every subset.
Sets minimal_sets(const ProgramPtr& program, const Scope& scope) {
  const FenceSites sites(*program);
  const std::vector writes(sites.sites().begin(), sites.sites().end());
  Sets minimal;
  for (std::uint32_t mask = 0; mask < 1U << writes.size(); ++mask) {
    std::set<std::uint32_t> set;
    for (std::size_t i = 0; i < writes.size(); ++i) {
      if ((mask >> i & 1) != 0) set.insert(writes[i]);
    }
    if (std::ranges::any_of(
            minimal, [&](const auto& smaller) { return std::ranges::includes(set, smaller); }))
      continue;
    if (!check(compile_again(*program, program->configuration(), sites.text_with({{}, set})), scope,
               {})
             .witness)
      minimal.insert(set);
  }
  return minimal;
}

// Returns the number of sets.
std::size_t compare_with_all_subsets(const ProgramPtr& program, const Scope& scope) {
  const Placement placement = place_fences(program, scope, {});
  const FenceSites sites(*program);
  Sets found;
  for (const auto& fences : placement.sets) {
    std::set<std::uint32_t> set;
    for (const Placement::Fence& fence : fences) {
      set.insert(sites.write_at(fence.site.after).value());
      CHECK(is_finding(certify(fence.without).outcome));
    }
    found.insert(set);
  }
  CHECK(found == minimal_sets(program, scope));
  return found.size();
}

}  // namespace

TEST_CASE("the sets are those that trying every subset gives") {
  std::set<std::size_t> counts;
  for (const MemoryModel memory : {MemoryModel::tso, MemoryModel::pso}) {
    for (const std::string lock : {"peterson", "dekker", "bakery", "mcs"}) {
      CAPTURE(lock);
      counts.insert(compare_with_all_subsets(testing::from_catalogue(lock, 2, true),
                                             {.memory = memory, .passages = 2}));
    }
    for (std::uint32_t seed = 0; seed < 30; ++seed) {
      const std::string text = testing::Generator(seed, seed % 3 == 0).lock(seed % 5 != 0);
      CAPTURE(text);
      const ProgramPtr program = testing::from_text(text, 2, true);
      if (FenceSites(*program).sites().size() <= 6)
        counts.insert(compare_with_all_subsets(program, {.memory = memory, .passages = 1}));
    }
  }
  CHECK(counts.contains(0));
  CHECK(counts.contains(1));
  CHECK(*counts.rbegin() > 1);
}

TEST_CASE("it learns, and so takes far fewer searches than there are subsets") {
  const ProgramPtr program = testing::from_catalogue("kim-f", 2, true);
  const Placement placement =
      place_fences(program, {.memory = MemoryModel::tso, .passages = 1}, {});
  CHECK(FenceSites(*program).sites().size() == 10);
  CHECK(placement.searches < 40);
  CHECK(placement.verdict.outcome == Outcome::ok);
}
