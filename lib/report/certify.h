// The gate that every result passes: write the witness, verify it, and only then report.
#pragma once

#include <optional>
#include <string>

#include "lib/execution/witness.h"

namespace adversary {

// What `verify` has confirmed about a witness.
struct Certified {
  Outcome outcome = Outcome::ok;
  std::optional<ProcessId> victim;  // Nothing only if nobody moved.
  Costs cost;                       // The victim's costliest passage in the witness's measure.
  std::optional<Costs> solo;        // Its passage when alone; nothing if it cannot finish alone.
  Costs total;                      // Of all processes.
  std::uint32_t contention = 0;     // Processes in the witness.
  std::uint64_t events = 0;
  std::string finding;  // For a person; empty unless the outcome is a finding.
};

// Saves the file, whole or not at all, if `path` is not empty. A witness that fails to verify is a
// bug of ours: std::logic_error.
Certified certify(const Witness& witness, const std::string& path = {});

}  // namespace adversary
