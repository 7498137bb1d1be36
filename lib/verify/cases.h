// How much a check of invariants had to look at.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>

namespace adversary {

// By condition: how often its premise held. One with no case is true, and shows nothing.
using Cases = std::map<std::string_view, std::uint64_t>;

inline void add_cases(Cases& sum, const Cases& more) {
  for (const auto& [condition, count] : more) sum[condition] += count;
}

}  // namespace adversary
