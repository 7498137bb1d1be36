// Write contention and access contention, straight from their definition in Kim's section 2.6.2.
#pragma once

#include "lib/witness/witness.h"

namespace adversary {

struct Contenders {
  std::optional<CellId> cell;  // It is unset if no process is enabled to use any cell.
  std::vector<ProcessId> processes;
};

struct CellContention {
  Contenders writers;
  Contenders accessors;
};

// Returns the most processes that are enabled to write one cell after the last move, and the most
// that are enabled to access one. The witness must be a verified one, on atomic memory.
CellContention contention_at_end(const Witness& witness);

}  // namespace adversary
