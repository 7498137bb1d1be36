// The runs of a sweep, spread over threads and ranks, and tallied in their own order.
#pragma once

#include "apps/experiments/resume_file.h"

namespace adversary::sweep {

// Compiled, and admitted by the experiment. Throws InputError.
ProgramPtr program_at(const Experiment& experiment, const Plan& plan, const Source& lock,
                      std::uint32_t n);

// `locks` has each lock at the least size. After a halt each tally holds a first part of its runs.
Progress measure_all(const Experiment& experiment, const Plan& plan,
                     const std::vector<ProgramPtr>& locks);

}  // namespace adversary::sweep
