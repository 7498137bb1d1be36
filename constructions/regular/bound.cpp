#include "constructions/regular/bound.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/math/exact.h"

namespace adversary::regular {
namespace {

// The least n at which the first term of (5.53), n/6 - n/(2 log n) - 1/2, is positive. Below it Pr2
// may keep nobody. From it on, rounded up, it is never less than the second term.
constexpr unsigned least_useful_n = 15;

constexpr unsigned max_exact_rmr_k = 100;
constexpr unsigned max_estimated_rmr_k = 1'000'000;
constexpr unsigned max_printed_adaptive_k = 12;

// A round needs c <= log n - 1 (5.51), and an n at which Pr2 promises a survivor.
BigInteger least_n_for_round(std::uint64_t c) {
  return std::max(BigInteger(1) << (c + 1), BigInteger(least_useful_n));
}

// 2(6r log^2 n + 1), the divisor in the second term of (5.53), scaled by 2^(2 precision). Here and
// below, r is rolled_per_cell().
BigInteger turan_divisor(const BigInteger& log_n, unsigned r, unsigned precision) {
  return 12 * r * log_n * log_n + (BigInteger(2) << (2 * precision));
}

// Figure 5.9, using the given end of the interval that encloses each logarithm. Keeping more
// processes than Pr2 promises is no worse, as the others can be erased (Lemma 5.1). Nor is Pr1: if
// the last round starts from c events, every round had log n >= c + 1, so Pr1 gives c + 2.
std::uint64_t rmr_events(BigInteger n, unsigned r, unsigned precision, BigInteger Interval::*end) {
  std::uint64_t c = 1;  // The first critical event is Enter.
  for (; n >= least_n_for_round(c); ++c) {
    n = ceil_divide((n - 1) << (2 * precision),
                    turan_divisor(log2_of(n, precision).*end, r, precision));
  }
  return c + 1;  // By Progress, a survivor that is left alone goes on to CS.
}

// The least n of which Pr2 keeps `survivors` >= 2: n - 1 > (survivors - 1) * divisor(n).
BigInteger least_n_keeping(const BigInteger& survivors, unsigned r) {
  const auto needed = [&](const BigInteger& n) {
    for (unsigned precision = msb(n) + 64;; precision *= 2) {
      const auto with = [&](const BigInteger& log_n) {
        return (((survivors - 1) * turan_divisor(log_n, r, precision)) >> (2 * precision)) + 2;
      };
      const Interval log_n = log2_of(n, precision);
      if (BigInteger low = with(log_n.low); low == with(log_n.high)) return low;
    }
  };
  // Iterating stays below the answer, and soon comes to where `needed` grows more slowly than n.
  const BigInteger start = needed(needed(survivors));
  return least_argument_reaching([&](const BigInteger& n) { return n - needed(n); }, 0, start);
}

// Figure 5.9 backwards, from one survivor with k - 1 events.
BigInteger least_rmr_n(unsigned k, unsigned r) {
  if (k <= 2) return 1;
  BigInteger n = least_n_for_round(k - 2);
  for (unsigned round = k - 2; round > 1; --round) n = least_n_keeping(n, r);
  return n;
}

// Estimates least_rmr_n() in floating point, and returns log10 of an N that is large enough.
double rmr_exponent(unsigned k, unsigned r) {
  constexpr double margin = 1 + 1e-9;  // This exceeds the rounding error of a million additions.
  double log_n = k - 1;
  for (unsigned round = k - 2; round > 1; --round) {
    const double log_survivors = log_n;
    for (int i = 0; i < 8; ++i) log_n = log_survivors + std::log2(12 * r * log_n * log_n + 2);
  }
  return std::ceil(log_n * std::log10(2.0) * margin);
}

BigInteger least_adaptive_n(unsigned k) { return pow(BigInteger(2 * k + 4), 2 * ((1U << k) - 1)); }

std::optional<double> digits_from(double log10) {
  if (!std::isfinite(log10)) return std::nullopt;
  return std::floor(log10) + 1;
}

}  // namespace

std::uint64_t rmr_guarantee(const std::string& n_text, LockClass lock_class) {
  const unsigned r = rolled_per_cell(lock_class);
  const BigInteger n = parse_positive(n_text);
  // A logarithm is exact or transcendental, so some precision decides every rounding.
  for (unsigned precision = 64;; precision *= 2) {
    const std::uint64_t at_least = rmr_events(n, r, precision, &Interval::high);
    if (at_least == rmr_events(n, r, precision, &Interval::low)) return at_least;
  }
}

std::uint64_t adaptive_guarantee(const std::string& n_text) {
  const BigInteger n = parse_positive(n_text);
  unsigned k = 0;
  while (least_adaptive_n(k + 1) <= n) ++k;
  return k;
}

Threshold rmr_threshold(const std::string& k_text, LockClass lock_class) {
  const unsigned r = rolled_per_cell(lock_class);
  const BigInteger k = parse_positive(k_text);
  if (k <= max_exact_rmr_k)
    return threshold_in_full(least_rmr_n(static_cast<unsigned>(k), r).str());
  if (k <= max_estimated_rmr_k) {
    const double exponent = rmr_exponent(static_cast<unsigned>(k), r);
    return {fmt::format("10^{:.0f}", exponent), false, exponent + 1};
  }
  // With log N = 5k log k, a round divides n by at most 50 log^2 N < k^5 / 2, so more than 2^k
  // processes are left for each of k rounds.
  const auto real = static_cast<double>(k);
  return {fmt::format("{}^{}", k.str(), (5 * k).str()), false,
          digits_from(5 * real * std::log10(real))};
}

Threshold adaptive_threshold(const std::string& k_text) {
  const BigInteger k = parse_positive(k_text);
  if (k <= max_printed_adaptive_k) {
    return threshold_in_full(least_adaptive_n(static_cast<unsigned>(k)).str());
  }
  const auto real = static_cast<double>(k);
  return {fmt::format("{}^(2^{} - 2)", (2 * k + 4).str(), (k + 1).str()), true,
          digits_from((std::exp2(real + 1) - 2) * std::log10(2 * real + 4))};
}

}  // namespace adversary::regular
