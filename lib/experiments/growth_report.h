// The rows of `growth`, as a Markdown table and as JSON.
#pragma once

#include "lib/base/json.h"
#include "lib/experiments/growth_table.h"

namespace adversary::growth {

// Returns the table, followed by the command that reproduces each refutation and each finding.
std::string describe(const std::vector<ClaimRow>& rows);
JsonObject keys_of(const ClaimRow& row);

}  // namespace adversary::growth
