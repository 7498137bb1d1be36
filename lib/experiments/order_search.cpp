#include "lib/experiments/order_search.h"

#include <algorithm>
#include <bit>
#include <random>

#include "lib/math/permutations.h"

namespace adversary::sweep {
namespace {

constexpr std::uint64_t patience_per_process = 100;

// This is van der Corput's sequence, in which each id is far from all the recent ones.
Order scattered_order(std::uint32_t n) {
  Order order = {0};
  for (std::uint32_t stride = std::bit_ceil(n) / 2; stride > 0; stride /= 2) {
    const std::size_t known = order.size();
    for (std::size_t i = 0; i < known; ++i) {
      if (order[i] + stride < n) order.push_back(order[i] + stride);
    }
  }
  return order;
}

// A lock can tell processes apart only by their ids, so the starts are the extremes of that: ids
// that ascend, descend, lie far apart, or follow no pattern.
Order start_of_climb(std::uint32_t n, std::uint32_t climb) {
  if (climb == 2) return scattered_order(n);
  if (climb > 2) return random_order(n, climb);
  Order order = identity_order(n);
  if (climb == 1) std::ranges::reverse(order);
  return order;
}

// Swaps two processes, moves one past its neighbours, or reverses a stretch.
void change_slightly(Order& order, std::mt19937_64& random) {
  const std::size_t one = random() % order.size();
  const std::size_t other = (one + 1 + random() % (order.size() - 1)) % order.size();
  const auto first = order.begin() + static_cast<std::ptrdiff_t>(std::min(one, other));
  const auto last = order.begin() + static_cast<std::ptrdiff_t>(std::max(one, other));
  switch (random() % 3) {
    case 0: std::iter_swap(first, last); break;
    case 1: std::rotate(first, one < other ? first + 1 : last, last + 1); break;
    default: std::reverse(first, last + 1);
  }
}

}  // namespace

void try_orders_from(std::uint32_t n, std::uint32_t first, const OrderScorer& score) {
  Order order = identity_order(n);
  std::rotate(order.begin(), order.begin() + first, order.begin() + first + 1);
  while (score(order) && std::next_permutation(order.begin() + 1, order.end())) {
  }
}

void climb_orders(std::uint32_t n, std::uint32_t climb, std::uint64_t steps,
                  const OrderScorer& score) {
  std::mt19937_64 random(climb);
  Order current = start_of_climb(n, climb);
  const std::optional<OrderScore> start = score(current);
  if (!start || n < 2) return;
  std::uint64_t best = start->value;
  std::uint64_t used = start->steps;
  for (std::uint64_t idle = 0; used < steps && idle < patience_per_process * n;) {
    Order next = current;
    change_slightly(next, random);
    const std::optional<OrderScore> found = score(next);
    if (!found) return;
    used += found->steps;
    idle = found->value > best ? 0 : idle + 1;
    // An equal score is accepted too, so that the climb can cross a plateau.
    if (found->value < best) continue;
    best = found->value;
    current = std::move(next);
  }
}

}  // namespace adversary::sweep
