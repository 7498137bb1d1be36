// The file that `encode` writes and `decode` reads.
#pragma once

#include <string>
#include <string_view>

#include "constructions/metasteps/table.h"
#include "lib/language/program.h"

namespace adversary::metasteps {

// The line "adversary-metasteps VERSION ALGORITHM N", then the bits, eight to a byte from the top
// and padded with zeros. A length or a checksum would depend on the order, so there is none.
std::string to_file(const Program& program, std::string_view bits);

// Takes that format, Figure 2's text, or a string of '0' and '1'. Throws InvalidEncoding.
Table from_file(const Program& program, std::string_view contents);

}  // namespace adversary::metasteps
