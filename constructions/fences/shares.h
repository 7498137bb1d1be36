// What a passage pays inside the operations of the objects that it calls, and outside them.
#pragma once

#include "lib/verify/recount.h"
#include "lib/witness/witness.h"

namespace adversary::fences {

struct Share {
  std::string operation;  // "rw-queue.fetch_and_increment"; empty for the lock's own code.
  Counted counted;
};

// Of a witness in which the process makes one passage. An object is an imported module, and a
// commit belongs where its write was made. The lock's own share comes last; none if it calls no
// object.
std::vector<Share> shares_of(const Witness& witness, ProcessId p);

}  // namespace adversary::fences
