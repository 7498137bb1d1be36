// The file that `encode` writes and `decode` reads.
#pragma once

#include <string>
#include <string_view>

#include "constructions/metasteps/table.h"
#include "lib/language/program.h"

namespace adversary::metasteps {

// The line "adversary-metasteps VERSION ALGORITHM N FINGERPRINT", then the bits, eight to a byte
// from the top and padded with zeros. A length or a checksum would depend on the order, so there is
// none. The version is 2 for the paper's code, and 3 for the compact one.
std::string to_file(const Program& program, std::string_view bits, BitCode code = BitCode::paper);

// What the file may have held before it was handled as text, the most likely first. The bytes of a
// line end may be part of the bits, so only decoding can tell which it was.
std::vector<std::string> possible_originals(std::string_view contents);

// Of a lock's editions, the newest first, those that the file can have been made with. Version 1
// was made with the oldest, and bare bits with any.
std::vector<ProgramPtr> possible_makers(std::vector<ProgramPtr> editions,
                                        std::string_view contents);

// Whether it is only bits, which do not say their code.
bool is_bare(std::string_view contents);

// Takes that format, Figure 2's text, or a string of '0' and '1' in the given code. Blanks and
// quotes in the last two are passed over. Throws InvalidEncoding.
Table from_file(const Program& program, std::string_view contents,
                BitCode code_of_bare_bits = BitCode::paper);

}  // namespace adversary::metasteps
