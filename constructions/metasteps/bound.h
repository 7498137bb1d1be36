// Fan and Lynch's counting argument, exactly: n! orders need n! codewords.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "constructions/metasteps/table.h"
#include "lib/math/threshold.h"

namespace adversary::metasteps {

// The better of the two codes gives the guarantee.
inline constexpr CodeLength code_length = length_of(BitCode::compact);

// The ceiling of log2 n!: some word of a prefix-free code for all orders is at least this long.
std::uint64_t order_bits(std::uint32_t n);

// Some order costs at least (order_bits(n) - b * n) / a, rounded up; 0 if that is negative.
std::uint64_t metasteps_guarantee(std::uint32_t n, CodeLength length);

// These overloads take a positive number in decimal or as "B^E", and return a decimal. They throw
// std::invalid_argument or TooLarge.
std::string order_bits(const std::string& n);
std::string metasteps_guarantee(const std::string& n, CodeLength length);
Threshold metasteps_threshold(const std::string& cost, CodeLength length);

// The sum of 2^-length over a code's words, which is numerator / 2^exponent in lowest terms.
struct KraftSum {
  std::string numerator;
  std::uint64_t exponent = 0;
  bool at_most_one = true;
};

KraftSum kraft_sum(const std::map<std::uint64_t, std::uint64_t>& words_by_length);

}  // namespace adversary::metasteps
