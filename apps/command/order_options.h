// The options that `construct metasteps` and `encode` share: a lock and an order of its processes.
#pragma once

#include "apps/command/command.h"
#include "constructions/metasteps/construct.h"

namespace adversary::command {

// Those of lock_options, then --order, --rank, --seed and --max-steps, followed by `more`.
std::vector<Option> order_options(std::vector<Option> more);

metasteps::Construction construct_for_order(const Arguments& arguments);

}  // namespace adversary::command
