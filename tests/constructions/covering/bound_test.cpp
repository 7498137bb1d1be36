#include <doctest/doctest.h>

#include "constructions/covering/bound.h"

using namespace adversary;
using namespace adversary::covering;

TEST_CASE("the covering threshold is the least N with that guarantee") {
  for (const std::uint64_t distinct : {1U, 2U, 3U}) {
    const std::string least = covering_threshold(std::to_string(distinct)).n;
    CHECK(covering_guarantee(least) == distinct);
    if (least.size() < 19)
      CHECK(covering_guarantee(std::to_string(std::stoull(least) - 1)) == distinct - 1);
  }
  CHECK(covering_guarantee(covering_threshold("40").n) == 40);
  CHECK_THROWS_AS(covering_threshold("10^6"), TooLarge);
}
