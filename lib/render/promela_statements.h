// Each instruction in Promela, with an assertion for every way in which it can fail.
#pragma once

#include "lib/render/promela_values.h"

namespace adversary::promela {

// The statements use these macros. They need a process's `acc`, `k` and `square`, and leave them 0.
std::string_view operator_macros();

// Only a branch includes the jump to the next instruction. Throws SourceError.
std::string statement(const Code& code, const Values& values, const Instruction& i);

}  // namespace adversary::promela
