// A short cut for the reader. Nearly every line of a witness is a step just as our writer spells
// it.
#pragma once

#include "lib/witness/file.h"

namespace adversary {

// Nothing for any other line, right or wrong, which is left to the JSON parser.
std::optional<StepLine> usual_step(std::string_view line);

}  // namespace adversary
