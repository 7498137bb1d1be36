// What makes process states canonical.
#pragma once

#include <set>

#include "lib/language/code.h"

namespace adversary {

// Threads the jumps, joins a spin loop with a copy of its first round, and fills in
// Instruction::live. Returns the registers that may be read before they are set.
// Code that has invariants is not joined, as they tell the two places apart; those of them that are
// true whatever happens are dropped.
std::vector<std::uint32_t> make_canonical(Code& code);

// The instructions that can run.
std::set<std::uint32_t> reachable(const Code& code, std::uint32_t start = 0);

}  // namespace adversary
