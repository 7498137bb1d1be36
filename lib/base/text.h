// String helpers for messages.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adversary {

// These know only ASCII. Those of <cctype> follow the locale, which a host program may have set.
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c;
}
constexpr bool is_alphanumeric(char c) {
  return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z');
}
constexpr bool is_in_name(char c) { return is_alphanumeric(c) || c == '_'; }

// Returns "did you mean `x`?" for the nearest candidate, or "" if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

template <typename Words>
std::string joined(const Words& words, std::string_view separator = ", ") {
  std::string text;
  bool first = true;
  for (const auto& word : words) (text += std::exchange(first, false) ? "" : separator) += word;
  return text;
}

std::string shell_quoted(const std::string& word);

// The lines do not include their line ends.
std::vector<std::string_view> lines_of(std::string_view text);

// Returns whether this byte of UTF-8 text is the first of its character.
constexpr bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

// Returns the first `bytes` bytes of UTF-8 text, and the rest of a character that they would split.
std::string_view leading_characters(std::string_view text, std::size_t bytes);

// Replaces control characters, so that a user's text cannot send escape codes to the terminal.
std::string printable(std::string_view text);

}  // namespace adversary
