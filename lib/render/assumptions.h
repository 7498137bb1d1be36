// What a result must say of the assumptions that it rests on.
#pragma once

#include <span>
#include <string>

#include "lib/language/program.h"

namespace adversary {

// A sentence about the processes, of n, that enter in no execution. Empty if there are none.
std::string kept_out_in_words(std::span<const ProcessId> kept_out, std::uint32_t n);

// "Turn = 1, L = 2": the values that were chosen for cells that may start as any of a set.
std::string initial_values_in_words(const Program& program);

}  // namespace adversary
