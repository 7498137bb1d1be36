#include <doctest/doctest.h>

#include <cmath>

#include "constructions/metasteps/bound.h"
#include "tests/support/decimals.h"

using namespace adversary;
using namespace adversary::metasteps;
using testing::minus_one;

TEST_CASE("the threshold is the least N with its guarantee") {
  const CodeLength length{3, 5};
  for (const std::string cost : {"1", "2", "1000", "123456789012345678901234567890"}) {
    const std::string n = metasteps_threshold(cost, length).n;
    const auto reaches = [&](const std::string& size) {
      const std::string got = metasteps_guarantee(size, length);
      return std::pair(got.size(), got) >= std::pair(cost.size(), cost);
    };
    CHECK(reaches(n));
    CHECK_FALSE(reaches(minus_one(n)));
  }
}

TEST_CASE("order_bits is the ceiling of log2 n!, on both sides of the change of method") {
  CHECK(order_bits(1) == 0);
  CHECK(order_bits(2) == 1);
  long double log_factorial = 1;
  for (std::uint32_t n = 3; n < 20'000; ++n) {
    log_factorial += std::log2(static_cast<long double>(n));
    if (n < 50 || n % 97 == 0 || n == 4096 || n == 4097) {
      REQUIRE(order_bits(n) == std::ceil(log_factorial));
    }
  }
  CHECK(metasteps_guarantee(10, {2, 1}) == 6);  // (22 - 10) / 2.
  CHECK(metasteps_guarantee(10, {2, 3}) == 0);
}

TEST_CASE("Kraft's sum is exact") {
  const KraftSum full = kraft_sum({{1, 1}, {2, 2}});
  CHECK(full.numerator == "1");
  CHECK(full.exponent == 0);
  CHECK(full.at_most_one);
  CHECK_FALSE(kraft_sum({{1, 1}, {2, 2}, {5000, 1}}).at_most_one);
  CHECK(kraft_sum({{300, 6}}).numerator == "3");
  CHECK(kraft_sum({{300, 6}}).exponent == 299);
}
