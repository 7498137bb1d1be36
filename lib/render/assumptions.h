// Text that tells the user which assumptions a result rests on.
#pragma once

#include <span>
#include <string>

#include "lib/language/program.h"

namespace adversary {

// Returns a sentence about the processes that enter in no execution, or "" if there are none.
std::string kept_out_in_words(std::span<const ProcessId> kept_out, std::uint32_t n);

// Lists the values chosen for cells with several possible initial values, as in "Turn = 1, L = 2".
std::string initial_values_in_words(const Program& program);

}  // namespace adversary
