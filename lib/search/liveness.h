// Fair cycles without progress.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

// A fair cycle in which nobody enters or finishes. Both functions give up if the budget halts.
std::optional<Witness> find_livelock(const StateSpace& space, std::uint32_t crashes);

// A fair cycle in which the victim steps, and neither enters nor finishes. It is found sooner if
// there is known to be no livelock.
std::optional<Witness> find_starvation(const StateSpace& space, ProcessId victim,
                                       std::uint32_t crashes, bool has_livelock);

}  // namespace adversary::search
