// Every result passes through here: its witness is written and verified before it is reported.
#pragma once

#include <string>

#include "lib/base/budget.h"
#include "lib/verify/replay.h"

namespace adversary {

// Verifies the witness, after cutting it at the first broken invariant. If `path` is not empty, it
// saves the file atomically. A witness that fails to verify is our bug, and throws logic_error.
Certified certify(const Witness& witness, const std::string& path = {},
                  const Heartbeat& heartbeat = {});

// Certifies within the budget's margin. If that is too short, this cuts the witness to a prefix
// with the outcome `limit`, or throws CutShort if the witness shows a finding.
Certified certify_in_time(Witness& witness, const std::string& path, const Budget& budget);
// Works as certify_in_time(), but writes the witness to `text`.
Certified certify_as_text(Witness& witness, std::string& text, const Budget& budget);

}  // namespace adversary
