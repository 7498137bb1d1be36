// The constraint that one counterexample puts on all other choices of fences.
#pragma once

#include "lib/search/fence_sites.h"
#include "lib/witness/witness.h"

namespace adversary::search {

// The finding is still there with any set of fences that has all of `premise` and none of
// `one_needed`.
struct FenceConstraint {
  std::set<std::uint32_t> one_needed;
  std::set<std::uint32_t> premise;
};

// The witness is of the lock with a fence at each site of `fenced`, which is a part of `sites`.
FenceConstraint constraint_from(const Witness& witness, const std::set<std::uint32_t>& sites,
                                const std::set<std::uint32_t>& fenced);

}  // namespace adversary::search
