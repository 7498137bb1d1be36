#include "constructions/covering/bound.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/math/exact.h"

namespace adversary::covering {
namespace {

std::uint64_t ceil_log2(const BigInteger& n) { return n <= 1 ? 0 : msb(n - 1) + 1; }

// The erasing case loses most. Of the processes with a next event there stay: the readers or the
// writers, a half; all but 1/(c - 1) after chain erasing; a third after the first conflict graph;
// the half with low contention; one for each cell; 1/(2m + 1) after the second graph.
std::uint64_t loss_after_chain_erasing(std::uint64_t c, std::uint64_t m) {
  return (4 * c * c - 1) * (2 * m + 1) * 3 * 2;
}

BigInteger survivors(const BigInteger& n, std::uint64_t c, std::uint64_t m) {
  BigInteger kept = n / 2;
  if (c > 2) kept -= kept / (c - 1);  // With a smaller c nobody covers before the last step.
  return ceil_divide(kept, loss_after_chain_erasing(c, m));
}

// Returns the least n of which `wanted` processes survive.
BigInteger needed_for(const BigInteger& wanted, std::uint64_t c, std::uint64_t m) {
  BigInteger kept = (wanted - 1) * loss_after_chain_erasing(c, m) + 1;
  if (c > 2) kept += (kept - 1) / (c - 2);
  return 2 * kept;
}

}  // namespace

std::uint64_t covering_survivors(std::uint64_t n, std::uint64_t c, std::uint64_t m) {
  return static_cast<std::uint64_t>(survivors(n, c, m));
}

std::uint64_t covering_guarantee(const std::string& n) {
  BigInteger active = parse_positive(n);
  const std::uint64_t c = ceil_log2(active);
  std::uint64_t m = 1;
  for (; m < c && active >= 2; ++m) active = survivors(active, c, m);
  return m / 2;  // Enter is one of the m; a cell gives at most two of the others.
}

// c grows with N, and a larger c needs a larger N: the least fixed point is the least N.
Threshold covering_threshold(const std::string& distinct) {
  const BigInteger wanted = parse_positive(distinct);
  const TooLarge too_large(fmt::format("an N above 2^{} is not evaluated", max_argument_bits));
  if (wanted > max_argument_bits) throw TooLarge(too_large);
  const std::uint64_t events = 2 * static_cast<std::uint64_t>(wanted);
  for (std::uint64_t c = events; c <= max_argument_bits;) {
    BigInteger n = 1;
    for (std::uint64_t m = events - 1; m >= 1; --m) n = needed_for(n, c, m);
    if (ceil_log2(n) <= c)
      return threshold_in_full(std::max(n, (BigInteger(1) << (c - 1)) + 1).str());
    c = ceil_log2(n);
  }
  throw TooLarge(too_large);
}

}  // namespace adversary::covering
