#include "constructions/metasteps/bound.h"

#include <algorithm>

#include "lib/math/exact.h"

namespace adversary::metasteps {
namespace {

constexpr unsigned max_multiplied_n = 4096;

// log2 n! from below, by Stirling's series: ln n! exceeds
// (n + 1/2) ln n - n + ln(2 pi) / 2 + 1/(12n) - 1/(360n^3), and by less than 1/(1260n^5).
// With the roundings, the result is short by less than 2^-64 for n > max_multiplied_n.
BigInteger scaled_log2_factorial(const BigInteger& n, unsigned precision) {
  const BigInteger one = BigInteger(1) << precision;
  const BigInteger two_pi_e30("6283185307179586476925286766559");  // Rounded down.
  const BigInteger log_two_pi =
      log2_of(two_pi_e30, precision).low - log2_of(pow(BigInteger(10), 30), precision).high;
  const BigInteger subtracted = n * one - one / (12 * n) + ceil_divide(one, 360 * n * n * n);
  return ((2 * n + 1) * log2_of(n, precision).low + log_two_pi) / 2 -
         ceil_divide(subtracted << precision, ln2(precision).low);
}

BigInteger bits_for_orders(const BigInteger& n) {
  if (n <= max_multiplied_n) {
    BigInteger factorial = 1;
    for (unsigned i = 2; i <= n; ++i) factorial *= i;
    return factorial == 1 ? 0 : msb(factorial - 1) + 1;
  }
  const unsigned precision = msb(n) + 128;
  return ceil_divide(scaled_log2_factorial(n, precision), BigInteger(1) << precision);
}

// Returns the bits beyond the b * n that the code may spend at no cost.
BigInteger surplus(const BigInteger& n, CodeLength length) {
  return bits_for_orders(n) - length.b * n;
}

BigInteger least_cost(const BigInteger& n, CodeLength length) {
  return std::max(ceil_divide(surplus(n, length), length.a), BigInteger(0));
}

}  // namespace

std::uint64_t order_bits(std::uint32_t n) { return static_cast<std::uint64_t>(bits_for_orders(n)); }
std::string order_bits(const std::string& n) { return bits_for_orders(parse_positive(n)).str(); }

std::uint64_t metasteps_guarantee(std::uint32_t n, CodeLength length) {
  return static_cast<std::uint64_t>(least_cost(n, length));
}
std::string metasteps_guarantee(const std::string& n, CodeLength length) {
  return least_cost(parse_positive(n), length).str();
}

Threshold metasteps_threshold(const std::string& cost, CodeLength length) {
  // Up to n = 2^b the surplus is not positive; from there on each process adds at least b bits.
  return threshold_in_full(
      least_argument_reaching([&](const BigInteger& n) { return surplus(n, length); },
                              (parse_positive(cost) - 1) * length.a + 1, BigInteger(1) << length.b)
          .str());
}

KraftSum kraft_sum(const std::map<std::uint64_t, std::uint64_t>& words_by_length) {
  BigInteger numerator = 0;
  std::uint64_t exponent = 0;
  for (const auto& [length, words] : words_by_length) {
    numerator = (numerator << (length - exponent)) + words;
    exponent = length;
  }
  const std::uint64_t common =
      numerator == 0 ? exponent : std::min<std::uint64_t>(lsb(numerator), exponent);
  numerator = numerator >> common;
  exponent -= common;
  return {numerator.str(), exponent, numerator <= BigInteger(1) << exponent};
}

}  // namespace adversary::metasteps
