// This is the reader's fast path: nearly every line is a step exactly as our writer formats it.
#pragma once

#include "lib/witness/file.h"

namespace adversary {

// Returns nothing for any other line, valid or not, which is left to the JSON parser.
std::optional<StepLine> parse_step_fast(std::string_view line);

}  // namespace adversary
