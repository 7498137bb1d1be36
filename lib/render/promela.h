// A lock as a model for SPIN.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// The model has atomic memory. Exclusion and algorithm errors are assertions, and its first comment
// gives the command that checks them. Throws InputError for a lock that it cannot express.
std::string to_promela(const Program& program);

}  // namespace adversary
