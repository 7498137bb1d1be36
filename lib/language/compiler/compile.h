// The way from text to Program.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Throws InputError with a full diagnostic.
ProgramPtr compile(const Source& source, Configuration configuration);

// The same text and imports, without opening a file.
// It may be given another text for its own file.
ProgramPtr compile_again(const Program& program, Configuration configuration,
                         const std::optional<std::string>& text = std::nullopt);

}  // namespace adversary
