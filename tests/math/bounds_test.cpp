#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "lib/math/counting.h"
#include "lib/math/kim_bounds.h"

using namespace adversary;

namespace {

// Figure 5.9 as printed, with both terms of Pr2, and with Pr1.
std::uint64_t figure_5_9(double n, std::uint64_t c = 1) {
  const double log_n = std::log2(n);
  if (c > log_n - 1) return c + 1;
  const double kept =
      std::ceil(std::min(n / 6 - n / (2 * log_n) - 0.5, (n - 1) / (2 * (12 * log_n * log_n + 1))));
  if (kept < 1) return c + 1;
  return std::min(c + static_cast<std::uint64_t>(std::ceil(log_n)), figure_5_9(kept, c + 1));
}

std::string minus_one(std::string decimal) {
  auto digit = decimal.rbegin();
  for (; *digit == '0'; ++digit) *digit = '9';
  --*digit;
  return decimal;
}

}  // namespace

TEST_CASE("the rmr guarantee is that of Figure 5.9") {
  for (std::uint64_t n = 1; n < 1ULL << 40; n += 1 + n / 40) {
    REQUIRE(rmr_guarantee(n) == figure_5_9(n));
  }
  CHECK(rmr_guarantee(14) == 2);
  CHECK(rmr_guarantee(15) == 3);
  for (const std::uint64_t k : {4, 5, 6}) {
    const double n = std::stod(rmr_threshold(std::to_string(k)).n);
    CHECK(figure_5_9(n) == k);
    CHECK(figure_5_9(n - 1) == k - 1);
  }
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
