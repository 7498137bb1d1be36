// A user's conflict graph, solved as those of our own proofs are.
#pragma once

#include "adversary/toolkit.h"
#include "constructions/erasing/conflicts.h"

namespace adversary::toolkit {

erasing::ConflictGraph::Solution solved(const Conflicts& conflicts);

}  // namespace adversary::toolkit
