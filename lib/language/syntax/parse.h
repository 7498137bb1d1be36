// The way from text to tree.
#pragma once

#include "lib/language/tree.h"

namespace adversary::syntax {

// Throws Refusal.
File parse(std::string_view text, std::uint32_t file);
// For a source on its own, as it was saved. Throws InputError.
File parse(const Source& source);

}  // namespace adversary::syntax
