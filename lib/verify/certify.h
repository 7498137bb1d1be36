// The gate that every result passes: write the witness, verify it, and only then report.
#pragma once

#include <string>

#include "lib/verify/replay.h"

namespace adversary {

// Saves the file, whole or not at all, if `path` is not empty. A witness that fails to verify is a
// bug of ours: std::logic_error.
Certified certify(const Witness& witness, const std::string& path = {});

}  // namespace adversary
