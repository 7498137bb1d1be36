// Fan and Lynch's construction step (section 5): the metasteps for one order of the processes.
#pragma once

#include <vector>

#include "constructions/metasteps/metastep.h"
#include "constructions/metasteps/scope.h"
#include "constructions/proof/request.h"
#include "lib/witness/witness.h"

namespace adversary::metasteps {

inline constexpr std::uint32_t default_steps = 16'000'000;

struct Construction {
  ProgramPtr program;
  Order order;
  std::vector<Metastep> metasteps;              // They are in the order of their creation.
  std::vector<std::vector<MetastepId>> chains;  // Each process's chain lists its metasteps.
  std::uint64_t cost = 0;                       // Every linearization has this cost (Lemma 6.1).

  Outcome outcome = Outcome::ok;
  // This many processes have finished. Unless the outcome is `ok`, order[stages] did not.
  std::uint32_t stages = 0;
  // With `no_progress`, this many metasteps at the end form a loop that the process cannot leave.
  std::uint32_t cycle_length = 0;
  std::string limit;       // See Witness::limit.
  std::string assumption;  // See Witness::assumption.
};

// A finding or a limit is an outcome, for which `witness_of` (linearize.h) gives the execution.
// Throws InputError if the lock is outside the theorem's class or the order is no permutation.
Construction construct(const ProgramPtr& program, const Order& order, const Budget& budget = {});

}  // namespace adversary::metasteps
