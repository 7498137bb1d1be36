// Each instruction in Promela, with an assertion for every way in which it can fail.
#pragma once

#include "lib/render/promela_values.h"

namespace adversary::promela {

// The operators that statements use. They need a process's `acc`, `k` and `square`, and leave them
// at 0.
std::string_view operator_macros();

// Without the jump to the next instruction, unless it is a branch. Throws Refusal.
std::string statement(const Code& code, const Values& values, const Instruction& i);

}  // namespace adversary::promela
