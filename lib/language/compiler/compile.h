// Compiles the text of a lock to a Program.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Throws InputError with a full diagnostic.
ProgramPtr compile(const Source& source, Configuration configuration);

// Compiles the same files for another N or other params, without opening any. It may be given
// another text for the lock's own file.
ProgramPtr compile_again(const Program& program, Configuration configuration,
                         const std::optional<std::string>& text = std::nullopt);

}  // namespace adversary
