// The way from text to Program.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Throws InputError with a full diagnostic.
ProgramPtr compile(const Source& source, Configuration configuration);

}  // namespace adversary
