// The way from text to Program.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Throws InputError with a full diagnostic.
ProgramPtr compile(const Source& source, Configuration configuration);

// The same text and imports, without opening a file.
ProgramPtr compile_again(const Program& program, Configuration configuration);

}  // namespace adversary
