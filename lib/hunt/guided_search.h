// The guided adversary: a search for the schedule that costs one passage most.
#pragma once

#include "lib/hunt/climb.h"

namespace adversary::hunt {

// It is told the N at which the search is, the best cost there, and the steps so far. It returns
// whether to go on.
using OnRound = std::function<bool(std::uint32_t n, std::uint64_t cost, std::uint64_t work)>;

struct Catch {
  // With a victim; or a finding; or, with a cycle, a cost without bound.
  Witness witness;
  std::uint64_t cost = 0;
  bool is_capped = false;  // The effort allowed no longer execution.
  Coverage coverage;
};

// A halt gives the best so far, with the outcome `limit`. The witness is not cut down. `head_start`
// is an execution with a victim for the search to improve on, or null.
Catch guide(const Options& options, const Witness* head_start = nullptr,
            const OnRound& on_round = {});

}  // namespace adversary::hunt
