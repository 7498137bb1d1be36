// Enumerates the initial states of a lock whose cells have several possible initial values.
#pragma once

#include "lib/search/search.h"

namespace adversary::search {

inline constexpr std::size_t max_initial_states = 4096;

bool has_too_many_initial_states(const Program& program);
// Returns the lock compiled for this memory model, once for each initial state. Throws InputError
// if there are too many.
std::vector<ProgramPtr> initial_states_of(const ProgramPtr& lock, MemoryModel memory);

// Merges `more` into `all`, except for the outcome and the witness.
void add_coverage(Verdict& all, const Verdict& more);

}  // namespace adversary::search
