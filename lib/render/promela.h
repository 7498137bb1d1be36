// A lock as a model for SPIN.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// For atomic memory, with one shared access a statement. Exclusion and the ranges of cells and
// indices are assertions. Throws InputError for what Promela's 32-bit integers cannot hold.
std::string to_promela(const Program& program);

}  // namespace adversary
