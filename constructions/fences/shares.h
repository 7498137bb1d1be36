// Splits the cost of a passage among the operations of the imported objects that it calls.
#pragma once

#include "lib/verify/recount.h"
#include "lib/witness/witness.h"

namespace adversary::fences {

struct CostShare {
  std::string operation;  // This is empty for the lock's own code.
  CostCounts counted;
};

// Process p must make one passage in the witness. A commit is charged to the operation that issued
// its write. The lock's own code comes last, and the list is empty if p calls no object.
std::vector<CostShare> shares_of(const Witness& witness, ProcessId p);

}  // namespace adversary::fences
