// String helpers for messages.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adversary {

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
