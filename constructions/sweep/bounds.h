// The theorems' own numbers, with no lock in sight.
#pragma once

#include <array>
#include <string>

#include "lib/execution/json.h"

namespace adversary::sweep {

enum class Bound : std::uint8_t { metasteps, rmr, adaptive };

inline constexpr std::array<std::string_view, 3> bound_names = {"metasteps", "rmr", "adaptive"};

struct Answer {
  std::string text;
  JsonObject json;
};

// Both take a positive number in decimal or as "B^E". They throw InputError if it is none, and
// TooLarge (lib/math/threshold.h).
Answer guarantee_at(Bound bound, const std::string& n);
Answer processes_for(Bound bound, const std::string& k);

}  // namespace adversary::sweep
