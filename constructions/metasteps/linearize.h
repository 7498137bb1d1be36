// From metasteps to executions: LIN, PLIN and SEQ of Fan and Lynch's Figure 1.
#pragma once

#include <optional>

#include "constructions/metasteps/construct.h"
#include "lib/base/json.h"

namespace adversary::metasteps {

struct WitnessOptions {
  // The seed picks a random linearization. Without one, and always for a finding, the oldest ready
  // metastep goes first.
  std::optional<std::uint64_t> seed;
  bool annotate = true;            // The annotations describe the order and each metastep.
  std::optional<JsonObject> code;  // It joins the annotation of the order; see code_note.h.
};

// Returns a linearization or, if the construction ended in a finding, an execution that shows it.
Witness witness_of(const Construction& construction, const WitnessOptions& options = {});

}  // namespace adversary::metasteps
