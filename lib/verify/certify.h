// The gate that every result passes: write the witness, verify it, and only then report.
#pragma once

#include <string>

#include "lib/base/budget.h"
#include "lib/verify/replay.h"

namespace adversary {

// A witness that breaks an invariant is first cut there.
// Saves the file, whole or not at all, if `path` is not empty. A witness that fails to verify is a
// bug of ours: std::logic_error.
Certified certify(const Witness& witness, const std::string& path = {}, const Pace& pace = {});

// Within the budget's margin. If that is too short for the whole witness, this cuts it down to a
// first part, with the outcome `limit`; or throws CutShort, if it shows a finding.
Certified certify_in_time(Witness& witness, const std::string& path, const Budget& budget);
// The same, with the lines put into a text.
Certified certify_as_text(Witness& witness, std::string& text, const Budget& budget);

}  // namespace adversary
