// From metasteps to executions: LIN, PLIN and SEQ of Fan and Lynch's Figure 1.
#pragma once

#include <optional>
#include <vector>

#include "constructions/metasteps/construct.h"

namespace adversary::metasteps {

struct WitnessOptions {
  // Any linearization can come of some seed. Without one the oldest ready metastep goes first. A
  // finding ignores the seed.
  std::optional<std::uint64_t> seed;
  bool annotate = true;  // With the order and each metastep.
};

// A linearization; or, if the construction ended in a finding, an execution that shows it.
Witness witness_of(const Construction& construction, const WitnessOptions& options = {});

}  // namespace adversary::metasteps
