// The list that -n gives to a sweep.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace adversary::sweep {

inline constexpr std::size_t max_sizes = 10'000;

// Items with commas between: "12", "2^10", "2..8", or "2^2..2^10" for the powers between two of one
// base. The result is sorted and has no repeats. Throws InputError.
std::vector<std::uint32_t> parse_sizes(std::string_view text);

}  // namespace adversary::sweep
