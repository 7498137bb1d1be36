// The locks of which Fan and Lynch's theorem speaks (section 3).
#pragma once

#include "lib/language/program.h"

namespace adversary::metasteps {

// Throws InputError unless the program is a deterministic mutual exclusion lock made of reads and
// writes, compiled for atomic memory.
void require_read_write_lock(const Program& program);

}  // namespace adversary::metasteps
