// Orders of the processes 0..n-1, chosen by rank or by seed.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace adversary {

std::vector<std::uint32_t> identity_order(std::uint32_t n);

// Returns the permutation of this rank in lexicographic order; rank 0 is the identity. Throws
// std::invalid_argument if n is 0, or the rank is not a decimal number below n!.
std::vector<std::uint32_t> order_of_rank(std::uint32_t n, const std::string& decimal_rank);

// The order is uniform, and the same on every platform. Throws std::invalid_argument if n is 0.
std::vector<std::uint32_t> random_order(std::uint32_t n, std::uint64_t seed);

}  // namespace adversary
