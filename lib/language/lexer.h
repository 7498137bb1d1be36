// Text to tokens.
#pragma once

#include <vector>

#include "lib/language/source.h"

namespace adversary {

inline constexpr std::size_t max_source_bytes = 1U << 20;

struct Token {
  enum class Kind : std::uint8_t { name, number, symbol, line_end, file_end };

  Kind kind = Kind::file_end;
  std::string_view text;  // Into the source. Keywords are symbols.
  Position position;
};

// A line end inside round or square brackets is no token.
std::vector<Token> tokenize(const Source& source);

}  // namespace adversary
