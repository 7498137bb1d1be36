// Checks the property "first in, first enabled" (Choi, section 1.2.2). For a lock that admits one
// process, it is the same as "first come, first served".
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

// Finds an execution in which another process begins after the victim has passed its doorway, and
// enters while the victim is not enabled, that is, can go on stepping for ever without entering.
std::optional<Witness> find_overtaking(const StateSpace& space, ProcessId victim);

}  // namespace adversary::search
