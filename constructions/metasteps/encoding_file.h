// The file that `encode` writes and `decode` reads.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "constructions/metasteps/table.h"
#include "lib/language/program.h"

namespace adversary::metasteps {

// The line "adversary-metasteps VERSION ALGORITHM N FINGERPRINT", then the bits, eight to a byte
// from the top and padded with zeros. A length or a checksum would depend on the order, so there is
// none. The version is 2 for the paper's code, and 3 for the compact one.
std::string to_file(const Program& program, std::string_view bits, BitCode code = BitCode::paper);

struct EncodingSubject {
  std::string algorithm;
  std::uint32_t n = 0;
};

// Returns what the header names, or nothing if there is no header. Throws InvalidEncoding.
std::optional<EncodingSubject> subject_of_file(std::string_view contents);

// Lists what the file may have held before a tool changed its line ends, the most likely first. The
// bits may contain the bytes of a line end, so only decoding can tell which is right.
std::vector<std::string> possible_originals(std::string_view contents);

// Given a lock's editions, newest first, returns those that can have produced the file. A file of
// version 1 comes from the oldest, and one without a header may come from any.
std::vector<ProgramPtr> possible_editions(std::vector<ProgramPtr> editions,
                                          std::string_view contents);

// Whether the file holds only bits, with no header to name their code.
bool is_bare_bits(std::string_view contents);

// Reads the format of to_file(), Figure 2's text, or a string of '0' and '1' in the given code. It
// skips blanks and quotes in the last two. Throws InvalidEncoding.
Table from_file(const Program& program, std::string_view contents,
                BitCode code_of_bare_bits = BitCode::paper);

}  // namespace adversary::metasteps
