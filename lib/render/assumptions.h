// Text that tells the user which assumptions a result rests on.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lib/language/program.h"

namespace adversary {

// What a command says if it tries only one of several initial states.
inline constexpr std::string_view least_initial_state_only =
    "A cell that may start as any of a set starts as the least; `check`, `worst` and an exact "
    "hunt try all.";

// Returns a sentence about the processes that enter in no execution, or "" if there are none.
std::string kept_out_in_words(std::span<const ProcessId> kept_out, std::uint32_t n);

// Lists the values chosen for cells with several possible initial values, as in "Turn = 1, L = 2".
std::string initial_values_in_words(const Program& program);

}  // namespace adversary
