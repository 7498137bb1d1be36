// Fan and Lynch's decoding step (section 7). It sees the lock and the table, and nothing of the
// construction.
#pragma once

#include <functional>
#include <vector>

#include "constructions/metasteps/table.h"
#include "lib/witness/witness.h"

namespace adversary::metasteps {

struct Decoded {
  std::vector<std::uint32_t> order;  // The processes enter in this order.
  std::uint64_t cost = 0;            // This counts state changes.
  Witness witness;                   // It is a linearization (Theorem 7.4).
};

// Takes one step for each entry, so it always ends. Throws InvalidEncoding if the table does not
// describe one passage of every process of this lock.
Decoded decode(const ProgramPtr& program, const Table& table);

// Returns the entry in this row of p's column, whose step is `op`. No entry is asked for twice.
using EntrySource = std::function<Entry(ProcessId p, std::size_t row, Op op)>;

// It is called for each process that takes the step of its entry, which may be long after the entry
// was read.
using StepObserver = std::function<void(ProcessId p)>;

// Like decode(), but asks `source` for the entries. It leaves the witness's program unset.
Decoded decode_from(const Program& program, const EntrySource& source,
                    const StepObserver& observer = {});

}  // namespace adversary::metasteps
