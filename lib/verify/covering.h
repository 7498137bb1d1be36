// Regular computations on safe registers (Kim, section 7.3.2), checked on a replay.
#pragma once

#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/cases.h"

namespace adversary {

// Both checks return the first violation, and add their counts to `cases` if it is given.

// Every process takes the steps that it takes alone, with the same values; an invocation is its
// next solo write, and its last event.
AuditViolation check_solo_behaviour(const ProgramPtr& program, const std::vector<Move>& moves,
                                    CaseCounts* cases = nullptr);

struct CoveringClaim {
  std::int64_t c = 0;
  std::vector<std::size_t> segment_lengths;  // These count the moves of H^1, H^2, ...
  std::set<ProcessId> covering;              // Cvr(H)
};

// Checks the solo behaviour, the structure (7.11), R1 to R4, and that every rank is 0.
AuditViolation check_covering(const ProgramPtr& program, const std::vector<Move>& moves,
                              const CoveringClaim& claim, CaseCounts* cases = nullptr);

}  // namespace adversary
