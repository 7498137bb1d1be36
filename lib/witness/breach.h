// Holds an execution to the lock's invariants and ghost code, whatever made it.
#pragma once

#include "lib/witness/file.h"

namespace adversary {

// The execution up to a breach, or up to an assumption about ghosts that fails. If an assumption
// could end the witness's cycle, the execution includes further turns of that cycle. Nothing if the
// witness can stay as it is.
std::optional<Witness> cut_at_breach(const Witness& witness, const Pace& pace = {});

}  // namespace adversary
