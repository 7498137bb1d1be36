// The point of an experiment that could not be finished.
#pragma once

#include "constructions/sweep/sweep.h"
#include "lib/report/certify.h"

namespace adversary::sweep {

// It has no data: the runs before the one that stopped would be taken for all. `which` tells that
// run from the others, if there are any.
inline Point stopped(const Certified& certified, const std::string& which = {}) {
  const std::string what =
      certified.outcome == Outcome::limit ? "a limit cut the work short" : certified.finding;
  return {certified.outcome, which.empty() ? what : "with " + which + ": " + what};
}

}  // namespace adversary::sweep
