// Parses the list of sizes that -n gives to a sweep.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace adversary::sweep {

inline constexpr std::size_t max_sizes = 10'000;

// Accepts a list of items such as "12", "1e3", "2^10", "2..8", or "2^2..2^10" for a range of
// powers. The result is sorted and has no duplicates. Throws InputError.
std::vector<std::uint32_t> parse_sizes(std::string_view text);

}  // namespace adversary::sweep
