// The rows of `growth`, as a Markdown table and as JSON.
#pragma once

#include "apps/experiments/growth_table.h"
#include "lib/base/json.h"

namespace adversary::growth {

// The table, and below it the command for each refuted claim and each finding.
std::string describe(const std::vector<Row>& rows);
JsonObject keys_of(const Row& row);

}  // namespace adversary::growth
