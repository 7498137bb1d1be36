// The locks of which a theorem speaks, and what it counts.
#pragma once

#include "lib/language/program.h"
#include "lib/verify/recount.h"

namespace adversary {

enum class LockClass : std::uint8_t { read_write, with_comparisons };

struct Terms {
  LockClass lock_class = LockClass::read_write;
  Cost measure = Cost::critical;
  bool needs_fences = false;

  // The theorem's own count: Kim's has `try` and `enter`, and under TSO a comparison is a fence
  // too.
  std::uint64_t count_of(const Counted& passage) const {
    return passage.costs[measure] + (measure == Cost::critical ? 2 : 0) +
           (needs_fences ? passage.primitives : 0);
  }

  bool cover(const Program& program) const;

  // Throws InputError, with the line that is to blame, unless the program is a mutual exclusion
  // lock of the class, compiled with its fences just if they are needed.
  void require_of(const Program& program) const;
};

}  // namespace adversary
