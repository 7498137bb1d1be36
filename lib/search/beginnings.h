// The initial states of a lock whose cells may start as any of a set.
#pragma once

#include "lib/search/search.h"

namespace adversary::search {

inline constexpr std::size_t max_beginnings = 4096;

// The lock itself, if it has only one. Throws InputError if there are too many.
std::vector<ProgramPtr> beginnings_of(const ProgramPtr& program);

// All but the outcome and the witness.
void add_coverage(Verdict& all, const Verdict& more);

}  // namespace adversary::search
