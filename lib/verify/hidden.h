// Burns and Lynch's invariant, from its definition.
#pragma once

#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/cases.h"

namespace adversary {

struct Hidden {
  std::optional<std::string> violation;
  Cases cases;
};

// On atomic memory: whoever is active is poised to write a cell of its own; and without their
// passages the others take the same steps, and leave the same memory.
Hidden check_hidden(const ProgramPtr& program, const std::vector<Move>& moves);

}  // namespace adversary
