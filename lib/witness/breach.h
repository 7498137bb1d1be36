// Checks any execution against the lock's invariants and ghost code.
#pragma once

#include "lib/witness/file.h"

namespace adversary {

// Returns the execution up to the first breach or failed assumption about ghosts, or nothing if the
// witness can stay as it is. If an assumption could end the witness's cycle, the result includes
// further turns of that cycle.
std::optional<Witness> cut_at_breach(const Witness& witness, const Heartbeat& heartbeat = {});

}  // namespace adversary
