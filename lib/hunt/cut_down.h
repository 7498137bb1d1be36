// Drops the processes and steps that a witness does not need.
#pragma once

#include "lib/base/budget.h"
#include "lib/hunt/dense_machine.h"

namespace adversary::hunt {

// What is left shows as much: the victim's cost, a cost without bound, or the finding. Returns the
// steps that it replayed. It stops trying after `effort` of them, or at a halt.
std::uint64_t cut_down(const Options& options, Witness& witness, std::uint64_t effort);

}  // namespace adversary::hunt
