#include "lib/math/permutations.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <stdexcept>

#include "lib/math/exact.h"

namespace adversary {
namespace {

// The standard fixes the engine's output, but not that of its distributions.
std::uint64_t uniform_below(std::mt19937_64& engine, std::uint64_t bound) {
  const std::uint64_t biased = -bound % bound;  // 2^64 mod bound.
  std::uint64_t draw = engine();
  while (draw < biased) draw = engine();
  return draw % bound;
}

}  // namespace

std::vector<std::uint32_t> identity_order(std::uint32_t n) {
  if (n == 0) throw std::invalid_argument("an order needs at least one process");
  std::vector<std::uint32_t> order(n);
  std::iota(order.begin(), order.end(), 0U);
  return order;
}

std::vector<std::uint32_t> order_of_rank(std::uint32_t n, const std::string& decimal_rank) {
  std::vector<std::uint32_t> order = identity_order(n);

  // These are the rank's digits in the factorial base, lowest first. A rank below m! moves only the
  // last m processes, so n! itself is never needed.
  std::vector<std::uint32_t> digits;
  for (BigInteger rank = parse_decimal(decimal_rank); rank != 0;) {
    if (digits.size() == n) {
      throw std::invalid_argument(fmt::format("the rank must be less than {}!", n));
    }
    const std::size_t base = digits.size() + 1;
    digits.push_back(static_cast<std::uint32_t>(rank % base));
    rank /= base;
  }
  for (std::size_t left = digits.size(); left > 0; --left) {
    const auto place = order.end() - static_cast<std::ptrdiff_t>(left);
    const auto chosen = place + digits[left - 1];
    std::rotate(place, chosen, chosen + 1);
  }
  return order;
}

std::vector<std::uint32_t> random_order(std::uint32_t n, std::uint64_t seed) {
  std::vector<std::uint32_t> order = identity_order(n);
  std::mt19937_64 engine(seed);
  for (std::uint32_t left = n; left > 1; --left) {
    std::swap(order[left - 1], order[uniform_below(engine, left)]);
  }
  return order;
}

}  // namespace adversary
