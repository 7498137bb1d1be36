// The lexer.
#pragma once

#include <vector>

#include "lib/language/source.h"

namespace adversary {

inline constexpr std::size_t max_source_bytes = 1U << 20;
inline constexpr std::size_t max_line_bytes = 1U << 16;

struct Token {
  enum class Kind : std::uint8_t { name, number, symbol, quoted, line_end, file_end };

  Kind kind = Kind::file_end;
  std::string_view text;  // Keywords are symbols, and a sign such as ≠ is given in ASCII.
  Position position;
  ByteRange bytes;
};

// The text must be plain (text_encoding.h). Line ends inside round or square brackets are dropped.
// Throws SourceError.
std::vector<Token> tokenize(std::string_view text, std::uint32_t file);

}  // namespace adversary
