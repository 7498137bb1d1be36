// Fan and Lynch's decoding step (section 7). It sees the lock and the table, and nothing of the
// construction.
#pragma once

#include <functional>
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

// The entry in this row of p's column, for a step of this kind. Each is asked for once.
using EntrySource = std::function<Entry(ProcessId p, std::size_t row, Op op)>;

// The same, with the entries from elsewhere. The witness lacks its program.
Decoded decode_asking(const Program& program, const EntrySource& source);

}  // namespace adversary::metasteps
