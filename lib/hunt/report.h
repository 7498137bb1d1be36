// The report of a hunt, as text and as JSON.
#pragma once

#include "lib/hunt/hunt.h"
#include "lib/verify/replay.h"

namespace adversary::hunt {

// Returns the text, and adds the same to `json`. The witness must show a cost, not a finding.
std::string describe(const Options& options, const Result& result, const Certified& certified,
                     JsonObject& json);

// Says how the result depends on the lock's assumptions, or nothing if it has none.
std::string describe_assumptions(const Program& program, const Result& result);

}  // namespace adversary::hunt
