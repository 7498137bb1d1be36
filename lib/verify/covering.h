// Regular computations on safe registers (Kim, section 7.3.2), checked on a replay.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/cases.h"

namespace adversary {

// Each gives the first violation, starting with the condition's name, and adds to `cases` if given.

// Every process takes the steps that it takes alone, with the same values; an invocation is its
// next solo write, and its last event.
std::optional<std::string> check_solo_behaviour(const ProgramPtr& program,
                                                const std::vector<Move>& moves,
                                                Cases* cases = nullptr);

struct CoveringClaim {
  std::int64_t c = 0;
  std::vector<std::size_t> segment_lengths;  // The moves of H^1, H^2, ...
  std::set<ProcessId> covering;              // Cvr(H)
};

// That, the structure (7.11), R1 to R4, and that every rank is 0.
std::optional<std::string> check_covering(const ProgramPtr& program, const std::vector<Move>& moves,
                                          const CoveringClaim& claim, Cases* cases = nullptr);

}  // namespace adversary
