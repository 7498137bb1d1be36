#include "lib/experiments/order_search.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "lib/math/permutations.h"

using namespace adversary;
using namespace adversary::sweep;

TEST_CASE("the parts of the exhaustive search have each order once") {
  for (const std::uint32_t n : {1U, 5U}) {
    std::vector<Order> tried;
    for (std::uint32_t first = 0; first < n; ++first) {
      try_orders_from(n, first, [&](const Order& order) {
        tried.push_back(order);
        return OrderScore{};
      });
    }
    REQUIRE(tried.size() == (n == 1 ? 1 : 120));
    for (std::size_t rank = 0; rank < tried.size(); ++rank)
      CHECK(tried[rank] == order_of_rank(n, std::to_string(rank)));
  }
}

TEST_CASE("every climb finds a hidden order from the number of places that agree with it") {
  constexpr std::uint32_t n = 11;
  const Order hidden = random_order(n, 99);
  for (std::uint32_t climb = 0; climb < order_climbs; ++climb) {
    std::uint64_t best = 0;
    bool are_permutations = true;
    climb_orders(n, climb, UINT64_MAX, [&](const Order& order) {
      are_permutations = are_permutations && std::ranges::is_permutation(order, hidden);
      OrderScore score{0, 1};
      for (std::uint32_t i = 0; i < n; ++i) score.value += order.at(i) == hidden[i] ? 1 : 0;
      best = std::max(best, score.value);
      return score;
    });
    CHECK(are_permutations);
    CHECK(best == n);
  }
}

TEST_CASE("a climb ends when its steps are used up, or when the scorer says so") {
  int calls = 0;
  climb_orders(20, 0, 100, [&](const Order&) {
    ++calls;
    return OrderScore{0, 10};
  });
  CHECK(calls == 10);
  calls = 0;
  climb_orders(20, 0, 100, [&](const Order&) {
    return ++calls < 3 ? std::optional(OrderScore{}) : std::nullopt;
  });
  CHECK(calls == 3);
}
