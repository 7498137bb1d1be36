// The locks of which a theorem speaks, and what it counts.
#pragma once

#include "lib/language/program.h"
#include "lib/verify/replay.h"

namespace adversary {

enum class LockClass : std::uint8_t { read_write, with_comparisons };

struct Terms {
  LockClass lock_class = LockClass::read_write;
  Cost measure = Cost::critical;
  bool needs_fences = false;
  // The theorem is about the cells that are covered, and not about a passage. Its proof has a round
  // for each process.
  bool counts_cells = false;

  // The theorem's own count: Kim's has `try` and `enter`, and under TSO a comparison is a fence
  // too.
  std::uint64_t count_of(const Counted& passage) const {
    return passage.costs[measure] + (measure == Cost::critical ? 2 : 0) +
           (needs_fences ? passage.primitives : 0);
  }

  std::uint64_t forced_in(const Certified& witness) const {
    return counts_cells ? witness.covered : count_of(witness.passage);
  }

  bool cover(const Program& program) const;

  // Throws InputError, with the line that is to blame, unless the program is a mutual exclusion
  // lock of the class, compiled with its fences just if they are needed.
  void require_of(const Program& program) const;
};

}  // namespace adversary
