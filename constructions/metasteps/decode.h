// Fan and Lynch's decoding step (section 7). It sees the lock and the table, and nothing of the
// construction.
#pragma once

#include <vector>

#include "constructions/metasteps/table.h"
#include "lib/witness/witness.h"

namespace adversary::metasteps {

struct Decoded {
  std::vector<std::uint32_t> order;  // Of the `enter` steps.
  std::uint64_t cost = 0;            // State changes.
  Witness witness;                   // A linearization (Theorem 7.4).
};

// Takes one step for each entry, so it always ends. Throws InvalidEncoding if the table does not
// describe one passage of every process of this lock.
Decoded decode(const ProgramPtr& program, const Table& table);

}  // namespace adversary::metasteps
