// Fair cycles without progress.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

// A fair cycle in which the victim, or without one everybody, neither enters nor finishes.
std::optional<Witness> fair_cycle(const StateSpace& space, std::optional<ProcessId> victim,
                                  std::uint32_t crashes);

}  // namespace adversary::search
