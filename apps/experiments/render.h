// A sweep's result for a person, a spreadsheet and a script.
#pragma once

#include "apps/experiments/sweep.h"
#include "lib/base/json.h"

namespace adversary::sweep {

// "2 log n + 1"
std::string formula(const Fit& fit);

// The tables, the rows that stopped, and the growth of each lock.
std::string to_text(const Experiment& experiment, const Result& result);

// RFC 4180, with a heading. Text that a spreadsheet would run as a formula gets a leading '.
std::string to_csv(const Experiment& experiment, const Result& result);

// `sweep`, `rows` and `fits`.
void add_keys(JsonObject& json, const Experiment& experiment, const Result& result);

}  // namespace adversary::sweep
