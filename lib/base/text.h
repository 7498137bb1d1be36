// Users' text, made fit for a message.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adversary {

// "did you mean `x`?" for the nearest candidate, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

template <typename Words>
std::string joined(const Words& words, std::string_view separator = ", ") {
  std::string text;
  bool first = true;
  for (const auto& word : words) (text += std::exchange(first, false) ? "" : separator) += word;
  return text;
}

// In quotes, if a shell needs them.
std::string for_shell(const std::string& word);

// Without the line ends.
std::vector<std::string_view> lines_of(std::string_view text);

// With control characters replaced, so that a user's text cannot drive the terminal.
std::string printable(std::string_view text);

}  // namespace adversary
