// The locks of which a theorem speaks, and what it counts.
#pragma once

#include "lib/cost/costs.h"
#include "lib/language/program.h"

namespace adversary {

enum class LockClass : std::uint8_t { read_write, with_comparisons };

struct Terms {
  LockClass lock_class = LockClass::read_write;
  Cost measure = Cost::critical;
  bool needs_fences = false;

  bool cover(const Program& program) const;

  // Throws InputError, with the line that is to blame, unless the program is a mutual exclusion
  // lock of the class, compiled with its fences just if they are needed.
  void require_of(const Program& program) const;
};

}  // namespace adversary
