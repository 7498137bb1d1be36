// Searches the state space for livelock and starvation. Both searches give up if the budget halts.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

// Finds a fair cycle in which nobody enters or finishes.
std::optional<Witness> find_livelock(const StateSpace& space, std::uint32_t crashes);

// Finds a fair cycle in which the victim steps, and neither enters nor finishes. The search is
// faster if there is known to be no livelock.
std::optional<Witness> find_starvation(const StateSpace& space, ProcessId victim,
                                       std::uint32_t crashes, bool has_livelock);

}  // namespace adversary::search
