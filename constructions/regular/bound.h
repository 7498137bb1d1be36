// What Kim's proofs guarantee at a given N. The counts are of critical events before Exit, and
// include the transitions Enter and CS, which the cost `critical` leaves out.
#pragma once

#include <cstdint>
#include <string>

#include "constructions/erasing/plan.h"
#include "constructions/proof/scope.h"
#include "lib/math/threshold.h"

namespace adversary::regular {

// Returns how many processes Lemma 5.7 may roll forward for one cell: its last writer, and those
// whose comparisons succeed. The lemma's other constants follow from this (notes/bounds.md).
constexpr unsigned rolled_per_cell(LockClass lock_class) {
  return lock_class == LockClass::with_cas2 ? 1 + erasing::most_successes_of_cas2 : 2;
}

// All take a positive number in decimal or as "B^E", and throw std::invalid_argument or TooLarge.

// Theorem 5.2, with the constants of Lemma 5.7. The two transitions make it at least 2.
std::uint64_t rmr_guarantee(const std::string& n,
                            LockClass lock_class = LockClass::with_comparisons);
// Theorem 6.1: the greatest k with n >= (2k+4)^(2(2^k - 1)), or 0. Contention is at most 2k - 1.
std::uint64_t adaptive_guarantee(const std::string& n);

Threshold rmr_threshold(const std::string& k, LockClass lock_class = LockClass::with_comparisons);
Threshold adaptive_threshold(const std::string& k);

}  // namespace adversary::regular
