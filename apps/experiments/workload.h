// The runs of a sweep, spread over threads and ranks, and tallied in their own order.
#pragma once

#include "apps/experiments/sweep.h"

namespace adversary::sweep {

// Compiled, and admitted by the experiment. Throws InputError.
ProgramPtr program_at(const Experiment& experiment, const Plan& plan, const Source& lock,
                      std::uint32_t n);

// A tally for each lock and size, given each lock at some size. After a halt each holds a first
// part of its runs.
std::vector<Tally> measure_all(const Experiment& experiment, const Plan& plan,
                               const std::vector<ProgramPtr>& locks);

}  // namespace adversary::sweep
