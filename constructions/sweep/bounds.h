// The theorems' own numbers, with no lock in sight.
#pragma once

#include <array>
#include <string>

#include "constructions/metasteps/table.h"
#include "lib/execution/json.h"
#include "lib/math/counting.h"
#include "lib/math/fence_bounds.h"

namespace adversary::sweep {

inline constexpr CodeLength code_length{metasteps::bits_per_cost, metasteps::bits_per_process};

enum class Bound : std::uint8_t { metasteps, rmr, adaptive, covering, fences };

inline constexpr std::array<std::string_view, 5> bound_names = {"metasteps", "rmr", "adaptive",
                                                                "covering", "fences"};

struct Answer {
  std::string text;
  JsonObject json;
};

// Both take a positive number in decimal or as "B^E". They throw InputError if it is none, and
// TooLarge (lib/math/threshold.h). Only `fences` uses f.
Answer guarantee_at(Bound bound, const std::string& n, const Adaptivity& f = {});
Answer processes_for(Bound bound, const std::string& k, const Adaptivity& f = {});

}  // namespace adversary::sweep
