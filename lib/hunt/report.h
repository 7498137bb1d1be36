// What a hunt tells its user.
#pragma once

#include "lib/hunt/hunt.h"
#include "lib/verify/replay.h"

namespace adversary::hunt {

// For a witness that shows a cost, and no finding. Returns the text, and adds the same to `json`.
std::string describe(const Options& options, const Result& result, const Certified& certified,
                     JsonObject& json);

// What a cost that was hunted owes to the lock's assumptions; empty if it has none.
std::string describe_assumptions(const Program& program, const Result& result);

}  // namespace adversary::hunt
