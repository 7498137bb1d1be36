// A lock as a model for SPIN.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// For atomic memory. Exclusion and algorithm errors are assertions, and the head comment gives the
// command that checks them. Throws InputError for a lock that the model cannot hold.
std::string to_promela(const Program& program);

}  // namespace adversary
