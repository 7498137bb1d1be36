// Parses the text of a lock into a syntax tree.
#pragma once

#include "lib/language/tree.h"

namespace adversary::syntax {

// Throws SourceError.
File parse(std::string_view text, std::uint32_t file);
// Parses one source in any encoding, without its imports. Throws InputError.
File parse(const Source& source);

}  // namespace adversary::syntax
