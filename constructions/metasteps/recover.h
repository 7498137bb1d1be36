// `decode` as a whole: from a file's contents to a confirmed order, with whichever edition of the
// lock made it.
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
