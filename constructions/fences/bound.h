// Ben-Baruch and Hendler's Theorems 2 and 3, in exact integers, and their corollaries.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lib/math/threshold.h"

namespace adversary::fences {

// f(i): the most critical events of a passage at total contention i.
struct Adaptivity {
  enum class Kind : std::uint8_t { linear, exponential, listed };

  Kind kind = Kind::linear;
  std::vector<std::uint64_t> values = {1};  // This holds the c of c i or 2^(c i), or lists f.

  // Returns nothing if the list ends before i, or if f(i) does not fit into 64 bits.
  std::optional<std::uint64_t> operator()(std::uint64_t i) const;
  std::string formula() const;
};

// Parses "linear[:C]", "exponential[:C]" or a list such as "4,7,9". Throws std::invalid_argument.
Adaptivity parse_adaptivity(std::string_view text);

// N is in decimal or "B^E"; these throw std::invalid_argument or TooLarge.
// Theorem 3: the greatest i with f(i) <= N^(2^-f(i)) / (f(i)! 4^(f(i) + 2i)), or 0.
std::uint64_t fences_guarantee(const std::string& n, const Adaptivity& f);
// Theorem 2: the least size of Act(H_i), in decimal, for an i that is guaranteed.
std::string fences_survivors(const std::string& n, const Adaptivity& f, std::uint64_t i);
// Corollaries 2 and 3: the i with 3 f(i) = log log N, which holds only for large N.
std::optional<double> fences_by_corollary(const std::string& n, const Adaptivity& f);
Threshold fences_threshold(const std::string& i, const Adaptivity& f);

}  // namespace adversary::fences
