// What one counterexample says about all other choices of fences.
#pragma once

#include "lib/search/fence_sites.h"
#include "lib/witness/witness.h"

namespace adversary::search {

// The witness is of the lock with a fence after each write of `fenced`. Returns some other writes,
// of which at least one must get a fence: with fences after all the rest, it would still happen.
std::set<std::uint32_t> writes_to_blame(const Witness& witness,
                                        const std::set<std::uint32_t>& fenced);

}  // namespace adversary::search
