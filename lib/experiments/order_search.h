// Looks for the order of the processes with the highest score. It knows nothing of the lock.
#pragma once

#include <functional>
#include <optional>

#include "constructions/proof/request.h"

namespace adversary::sweep {

struct OrderScore {
  std::uint64_t value = 0;
  std::uint64_t steps = 0;  // It took this much work to find the value.
};

// The scorer sees every order that is tried, so it keeps the best. It returns nothing to end the
// search.
using OrderScorer = std::function<std::optional<OrderScore>(const Order&)>;

// Tries the (n - 1)! orders that begin with this process, in lexicographic order.
void try_orders_from(std::uint32_t n, std::uint32_t first, const OrderScorer& score);

inline constexpr std::uint32_t order_climbs = 4;

// Climbs from one of `order_climbs` starts by small random changes, until the steps are used up or
// the score has long stopped rising. The orders depend only on the arguments and the scores.
void climb_orders(std::uint32_t n, std::uint32_t climb, std::uint64_t steps,
                  const OrderScorer& score);

}  // namespace adversary::sweep
