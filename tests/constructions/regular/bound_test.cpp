#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "constructions/regular/bound.h"
#include "tests/support/decimals.h"

using namespace adversary;
using namespace adversary::regular;
using testing::minus_one;

namespace {

// Figure 5.9 as printed, with both terms of Pr2, and with Pr1. For cas2, `degree` is 24.
std::uint64_t figure_5_9(double n, double degree = 12, std::uint64_t c = 1) {
  const double log_n = std::log2(n);
  if (c > log_n - 1) return c + 1;
  const double kept = std::ceil(
      std::min(n / 6 - n / (2 * log_n) - 0.5, (n - 1) / (2 * (degree * log_n * log_n + 1))));
  if (kept < 1) return c + 1;
  return std::min(c + static_cast<std::uint64_t>(std::ceil(log_n)),
                  figure_5_9(kept, degree, c + 1));
}

}  // namespace

TEST_CASE("the rmr guarantee is that of Figure 5.9") {
  for (std::uint64_t n = 1; n < 1ULL << 40; n += 1 + n / 40) {
    REQUIRE(rmr_guarantee(std::to_string(n)) == figure_5_9(n));
  }
  CHECK(rmr_guarantee("14") == 2);
  CHECK(rmr_guarantee("15") == 3);
  for (const std::uint64_t k : {4, 5, 6}) {
    const double n = std::stod(rmr_threshold(std::to_string(k)).n);
    CHECK(figure_5_9(n) == k);
    CHECK(figure_5_9(n - 1) == k - 1);
  }
}

TEST_CASE("with cas2 the degree is doubled, so each guarantee from 4 on needs more processes") {
  constexpr LockClass cas2 = LockClass::with_cas2;
  for (std::uint64_t n = 1; n < 1ULL << 40; n += 1 + n / 40) {
    REQUIRE(rmr_guarantee(std::to_string(n), cas2) == figure_5_9(n, 24));
  }
  for (const std::uint64_t k : {4, 5, 12, 30}) {
    const std::string n = rmr_threshold(std::to_string(k), cas2).n;
    CHECK(rmr_guarantee(n, cas2) == k);
    CHECK(rmr_guarantee(minus_one(n), cas2) == k - 1);
    CHECK(rmr_guarantee(rmr_threshold(std::to_string(k)).n, cas2) < k);
  }
  CHECK(rmr_guarantee(rmr_threshold("150", cas2).n, cas2) == 150);
}

TEST_CASE("a threshold is the least N with its guarantee") {
  for (const std::uint64_t k : {3, 4, 7, 12, 30}) {
    const Threshold threshold = rmr_threshold(std::to_string(k));
    CHECK(threshold.least);
    CHECK(rmr_guarantee(threshold.n) == k);
    CHECK(rmr_guarantee(minus_one(threshold.n)) == k - 1);
  }
  for (const std::uint64_t k : {1, 2, 3, 10}) {
    const std::string n = adaptive_threshold(std::to_string(k)).n;
    CHECK(adaptive_guarantee(n) == k);
    CHECK(adaptive_guarantee(minus_one(n)) == k - 1);
  }
}

TEST_CASE("a threshold too long to print is a formula that is enough") {
  CHECK(adaptive_threshold("2").n == "262144");
  CHECK(adaptive_threshold("13").n == "30^(2^14 - 2)");
  CHECK(adaptive_threshold("13").digits == 24199);
  CHECK_FALSE(adaptive_threshold("10^100").digits);
  const Threshold estimate = rmr_threshold("150");
  CHECK_FALSE(estimate.least);
  CHECK(rmr_guarantee(estimate.n) == 150);
  CHECK(rmr_threshold("10^7").n == "10000000^50000000");
}

TEST_CASE("bad and oversized arguments are refused") {
  for (const std::string text : {"", "0", "-3", "1e9", "2^", "^2", "2^3^4", "0x10", "0^5"}) {
    CHECK_THROWS_AS(rmr_guarantee(text), std::invalid_argument);
  }
  CHECK_THROWS_AS(rmr_guarantee("2^99999999999999999999"), TooLarge);
  CHECK_THROWS_AS(adaptive_threshold("3^16000"), TooLarge);
  CHECK(adaptive_guarantee("036") == 1);  // Not octal.
}
