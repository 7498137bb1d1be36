// The locks and orders on which the metasteps are tested.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "constructions/metasteps/construct.h"
#include "lib/math/permutations.h"
#include "tests/support/programs.h"

namespace adversary::testing {

inline Order identity(std::uint32_t n) {
  Order order(n);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

// Every order of up to four processes, and a few of seven, for each lock.
template <typename Check>
void for_each_construction(Check check) {
  for (const std::string lock :
       {"yang-anderson", "lamport-fast", "splitter-chain", "bakery", "filter", "burns"}) {
    const auto visit = [&](const ProgramPtr& program, const Order& order) {
      std::string shown;
      for (const std::uint32_t p : order) shown += std::to_string(p);
      INFO(lock, ", order ", shown);
      const metasteps::Construction construction = metasteps::construct(program, order);
      REQUIRE(construction.outcome == Outcome::ok);
      check(construction);
    };
    for (std::uint32_t n = 1; n <= 4; ++n) {
      const ProgramPtr program = from_catalogue(lock, n);
      Order order = identity(n);
      do {
        visit(program, order);
      } while (std::next_permutation(order.begin(), order.end()));
    }
    const ProgramPtr program = from_catalogue(lock, 7);
    for (std::uint64_t seed = 0; seed < 3; ++seed) visit(program, random_order(7, seed));
  }
}

}  // namespace adversary::testing
