// The runs of a sweep, spread over threads and ranks, and tallied in their own order.
#pragma once

#include "apps/experiments/sweep.h"

namespace adversary::sweep {

// A tally for each program. After a halt they hold a first part of all runs, with no gap.
std::vector<Tally> measure_all(const Experiment& experiment, const Plan& plan,
                               const std::vector<ProgramPtr>& programs);

}  // namespace adversary::sweep
