// The locks of which a theorem speaks.
#pragma once

#include "lib/language/program.h"

namespace adversary {

enum class LockClass : std::uint8_t { read_write, with_comparisons };

bool belongs_to(const Program& program, LockClass lock_class);

// Throws InputError, with the line that is to blame, unless the program is a mutual exclusion lock
// of the class, compiled with its fences just if `needs_fences`.
void require_class(const Program& program, LockClass lock_class, bool needs_fences = false);

}  // namespace adversary
