#include "lib/math/permutations.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <stdexcept>

using namespace adversary;
using Order = std::vector<std::uint32_t>;

TEST_CASE("ranks count the orders lexicographically") {
  Order order = {0, 1, 2, 3, 4};
  int rank = 0;
  do {
    REQUIRE(order_of_rank(5, std::to_string(rank++)) == order);
  } while (std::ranges::next_permutation(order).found);
  CHECK(rank == 120);
}

TEST_CASE("a rank may be of any size below n!") {
  CHECK(std::ranges::is_sorted(order_of_rank(25, "15511210043330985983999999"), std::greater{}));
  CHECK_THROWS_AS(order_of_rank(25, "15511210043330985984000000"), std::invalid_argument);
  CHECK(order_of_rank(1U << 20, "1").back() == (1U << 20) - 2);
  CHECK(order_of_rank(4, "010") == order_of_rank(4, "10"));
  for (const char* rank : {"", "-1", "1 ", "0x1", "6"}) {
    CHECK_THROWS_AS(order_of_rank(3, rank), std::invalid_argument);
  }
  CHECK_THROWS_AS(order_of_rank(0, "0"), std::invalid_argument);
}

TEST_CASE("random orders are uniform and repeatable") {
  std::map<Order, int> seen;
  for (std::uint64_t seed = 0; seed < 6000; ++seed) ++seen[random_order(3, seed)];
  CHECK(seen.size() == 6);
  for (const auto& [order, count] : seen) CHECK(std::abs(count - 1000) < 120);
  CHECK(random_order(100, 7) == random_order(100, 7));
  CHECK_THROWS_AS(random_order(0, 0), std::invalid_argument);
}
