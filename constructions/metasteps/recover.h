// Recovers and confirms the order that a file encodes, with the edition of the lock that made it.
#pragma once

#include "constructions/metasteps/decode.h"
#include "lib/base/budget.h"

namespace adversary::metasteps {

struct Recovery : Decoded {
  bool is_of_earlier_edition = false;
};

// Bare bits are tried in both codes, unless one is given. The budget's steps bound the table.
// Throws InvalidEncoding.
Recovery recover(const ProgramPtr& program, const std::vector<Source>& earlier_editions,
                 std::string_view contents, const Budget& budget, std::optional<BitCode> code = {});

}  // namespace adversary::metasteps
