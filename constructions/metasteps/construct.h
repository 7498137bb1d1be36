// Fan and Lynch's construction step (section 5): the metasteps for one order of the processes.
#pragma once

#include <vector>

#include "constructions/metasteps/metastep.h"
#include "constructions/metasteps/terms.h"
#include "constructions/proof/request.h"
#include "constructions/proof/terms.h"
#include "lib/witness/witness.h"

namespace adversary::metasteps {

inline constexpr std::uint32_t usual_steps = 16'000'000;

struct Construction {
  ProgramPtr program;
  Order order;
  std::vector<Metastep> metasteps;              // In the order of their making.
  std::vector<std::vector<MetastepId>> chains;  // By process: the metasteps that contain it.
  std::uint64_t cost = 0;                       // State changes, in any linearization (Lemma 6.1).

  Outcome outcome = Outcome::ok;
  // Processes that have finished. Unless the outcome is `ok`, the work stopped at order[stages].
  std::uint32_t stages = 0;
  // With `no_progress`: the last so many metasteps are a loop that this process cannot leave.
  std::uint32_t cycle_length = 0;
  std::string limit;       // Of the product, if one of those ended it.
  std::string assumption;  // As Witness::assumption.
};

// A finding or a limit is an outcome, for which `witness_of` (linearize.h) gives the execution.
// Throws InputError if the lock is outside the theorem's class or the order is no permutation.
Construction construct(const ProgramPtr& program, const Order& order, const Budget& budget = {});

}  // namespace adversary::metasteps
