// The two ways in which a construction ends early.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string_view>
#include <vector>

#include "lib/witness/witness.h"

namespace adversary::erasing {

// Thrown when the lock has shown a fault, or the steps have run out.
struct EarlyStop {
  Outcome outcome = Outcome::limit;
  std::vector<ProcessId> culprits;         // The witness needs no other invisible process.
  std::optional<std::size_t> cycle_start;  // This is a length() of the computation.
  std::string limit;                       // See Witness::limit.
  std::string assumption;                  // See Witness::assumption.

  static EarlyStop at(const CutShort& cause) {
    return {.limit = cause.what(), .assumption = assumption_in(cause)};
  }
};

// The proofs hold for every lock, so a failure here is a bug of ours.
inline void require(bool holds, std::string_view claim) {
  if (!holds) throw std::logic_error(fmt::format("the construction broke {}", claim));
}

}  // namespace adversary::erasing
