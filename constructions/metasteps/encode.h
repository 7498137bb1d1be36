// Fan and Lynch's encoding step (section 6).
#pragma once

#include <string>

#include "constructions/metasteps/construct.h"
#include "constructions/metasteps/table.h"

namespace adversary::metasteps {

struct Encoding {
  Table table;
  std::string bits;  // Each character is '0' or '1'.
  BitCode code = BitCode::paper;
};

// The construction's outcome must be `ok`. Checks the length against Theorem 6.2.
Encoding encode(const Construction& construction, BitCode code = BitCode::paper);

// Returns the table's entry for the process that created the metastep.
Entry owners_entry(const Metastep& metastep);

// Throws InvalidEncoding unless `table` is exactly the encoding of `order`. The decoder alone
// cannot tell, because an altered table may still describe some execution.
void confirm_encoding(const ProgramPtr& program, const Order& order, const Table& table,
                      const Budget& budget = {});

}  // namespace adversary::metasteps
