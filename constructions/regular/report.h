// What a run of the construction tells its user.
#pragma once

#include "constructions/regular/construct.h"
#include "lib/execution/json.h"
#include "lib/verify/replay.h"

namespace adversary::regular {

// The title, a row for each round, and why the rounds ended.
std::string describe_rounds(const Result& result, const Options& options);
// Guaranteed, forced and solo cost, kept apart. Empty unless the victim finished.
std::string describe_conclusion(const Result& result, const Options& options,
                                const Certified& certified);
void add_keys(JsonObject& json, const Result& result, const Options& options);

}  // namespace adversary::regular
