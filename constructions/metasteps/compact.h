// A shorter code for the same table. The decoder runs the lock, so it knows the kind of each
// process's next step. The entries come in the order in which it asks for them, and say no more:
//
//   poised at   0              10             11
//   a read      on its own     shared         a preread
//   a write     a lone winner  hidden         any other winner, then its three counts in unary
//
// and nothing for a C. Charge each unary 1 to the step that it counts, which then pays 3. A winner
// with counts pays 2 + 3, and counts at least one step, so the two pay 8. Hence bits <= 4 * cost.
// The decoder stops asking when all have finished, so no code word begins another.
#pragma once

#include "constructions/metasteps/table.h"
#include "lib/language/program.h"

namespace adversary::metasteps {

// Returns the bits of one entry.
std::string to_compact(const Entry& entry);
// The length does not depend on the order of the entries, so this needs no decoder.
std::uint64_t compact_length(const Table& table);
// The table must decode.
std::string to_compact(const Program& program, const Table& table);
// Up to `padding` zeros may follow. Throws InvalidEncoding.
Table from_compact(const Program& program, std::string_view bits, std::size_t padding = 0);

}  // namespace adversary::metasteps
