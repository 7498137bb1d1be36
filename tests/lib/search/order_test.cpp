#include <doctest/doctest.h>

#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

search::Verdict order_of(const ProgramPtr& program) {
  return search::check(program, {.passages = 2}, {.progress = false, .order = true});
}

}  // namespace

TEST_CASE("a ticket keeps the order, and test-and-set does not") {
  CHECK(order_of(testing::from_catalogue("ticket", 3)).outcome == Outcome::ok);
  CHECK_THROWS_AS(order_of(testing::from_catalogue("burns", 2)), InputError);

  const auto unfair = testing::from_text(
      "algorithm t\nshared L: bool = false\nentry { doorway; while tas(L) { } }\nexit { L := false "
      "}",
      2);
  Witness witness = order_of(unfair).witness.value();
  CHECK(certify(witness).outcome == Outcome::order_violated);

  // If the other began first, it has overtaken nobody.
  std::swap(witness.moves[0], witness.moves[1]);
  CHECK_THROWS_WITH(certify(witness), "nobody overtakes the victim");
}

TEST_CASE("one who is enabled may be overtaken") {
  const auto roomy = testing::from_text(
      "algorithm t\nadmits 2\nshared X: int = 0\nentry { doorway; X := 1 }\nexit { }", 2);
  CHECK(order_of(roomy).outcome == Outcome::ok);
}
