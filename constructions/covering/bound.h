// What the proof of Kim's Theorem 7.2 guarantees at a given N, with the constants of section 7.3.3.
#pragma once

#include <cstdint>

#include "lib/math/threshold.h"

namespace adversary::covering {

// One induction step keeps at least this many of n active processes with m critical events each.
std::uint64_t covering_survivors(std::uint64_t n, std::uint64_t c, std::uint64_t m);

// These take a positive number in decimal or as "B^E", and throw std::invalid_argument or TooLarge.
// The counts are of distinct cells that some process accesses alone before it enters.
std::uint64_t covering_guarantee(const std::string& n);
Threshold covering_threshold(const std::string& distinct);

}  // namespace adversary::covering
