#include "lib/language/source.h"

#include <fmt/core.h>

#include "lib/base/text.h"

namespace adversary {

Diagnostic diagnostic(const Source& source, Position position, std::string_view message,
                      std::string_view hint, std::string_view label) {
  constexpr std::size_t most_shown = 200;
  const std::vector<std::string_view> lines = lines_of(source.text);
  const std::string_view line = leading_characters(
      position.line - 1 < lines.size() ? lines[position.line - 1] : "", most_shown);
  std::string indent;
  for (const char c : line) {  // A column is a character, not a byte.
    if (starts_character(c) && indent.size() + 1 < position.column)
      indent += c == '\t' ? '\t' : ' ';
  }
  std::string text =
      fmt::format("{}:{}:{}: {}: {}\n{:>5} | {}\n      | {}^", source.name, position.line,
                  position.column, label, message, position.line, line, indent);
  if (!hint.empty()) text += fmt::format("\n      = {}", hint);
  return {printable(text), printable(message), {source.name, position.line, position.column}};
}

void refuse(Position position, std::string message, std::string_view hint) {
  throw SourceError{position, std::move(message), std::string(hint)};
}

}  // namespace adversary
