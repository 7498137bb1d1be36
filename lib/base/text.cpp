#include "lib/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace adversary {
namespace {

// Counts insertions, deletions and replacements, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replace = diagonal + (to_lower(c) == to_lower(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replace, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string shell_quoted(const std::string& word) {
  const auto is_plain = [](char c) {
    return is_alphanumeric(c) || std::string_view("-_./^,=").find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string{c};
  return quoted + '\'';
}

std::string printable(std::string_view text) {
  std::string safe(text);
  for (char& c : safe) {
    if ((static_cast<unsigned char>(c) < ' ' || c == '\x7F') && c != '\t' && c != '\n') c = '?';
  }
  return safe;
}

std::string_view leading_characters(std::string_view text, std::size_t bytes) {
  while (bytes < text.size() && !starts_character(text[bytes])) ++bytes;
  return text.substr(0, bytes);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find('\n');
    lines.push_back(text.substr(0, end));
  }
  return lines;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  std::size_t least = (word.size() + 2) / 3 + 1;
  std::string best;
  for (const std::string& candidate : candidates) {
    if (std::max(word.size(), candidate.size()) > 64) continue;
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < least && distance < word.size()) {
      least = distance;
      best = fmt::format("did you mean `{}`?", candidate);
    }
  }
  return best;
}

}  // namespace adversary
