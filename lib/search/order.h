// First in, first enabled (Choi, section 1.2.2). Where a lock admits one, that is first come, first
// served.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

// An execution in which another process begins after the victim has passed its doorway, and enters,
// while the victim is not enabled: it can go on stepping for ever without entering.
std::optional<Witness> find_overtaking(const StateSpace& space, ProcessId victim);

}  // namespace adversary::search
