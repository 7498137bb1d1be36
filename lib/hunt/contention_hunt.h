// Searches for a high write contention and a high access contention, at any N.
#pragma once

#include "lib/hunt/hunt.h"
#include "lib/search/contention_peaks.h"

namespace adversary::hunt {

struct ContentionResult {
  search::ContentionPeaks peaks;
  // Its witness has the outcome `ok` and no moves, unless a finding or a limit ended the hunt.
  Result hunt;
};

// It ignores the options' measure. The result does not depend on the number of threads. Throws
// InputError for memory that is not atomic, and for a bound on interval contention.
ContentionResult hunt_contention(const Options& request);

}  // namespace adversary::hunt
