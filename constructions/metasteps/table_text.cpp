// The table as Figure 2 spells it: `#` ends an entry and `$` a column.
#include <fmt/core.h>

#include <array>
#include <charconv>

#include "constructions/metasteps/table.h"

namespace adversary::metasteps {
namespace {

using Kind = Entry::Kind;

// The index is the kind. A winner's signature follows its spelling.
constexpr std::array<std::string_view, 6> spellings = {"C", "W,", "R", "W", "PR", "SR"};

class TextReader {
 public:
  explicit TextReader(std::string_view text) : text_(text) {}

  bool at_end() const { return position_ == text_.size(); }

  Column column() {
    Column entries;
    while (!accept("$")) {
      entries.push_back(entry());
      expect("#");
    }
    return entries;
  }

 private:
  Entry entry() {
    for (std::size_t i = 0; i < spellings.size(); ++i) {
      if (!accept(spellings[i])) continue;
      const auto kind = static_cast<Kind>(i);
      if (kind != Kind::winner) return {kind};
      return {kind, {.prereads = count("PR", 0), .reads = count("R", 0), .writes = count("W", 1)}};
    }
    fail("C, R, W, PR, SR or $");
  }

  std::uint32_t count(std::string_view label, std::uint32_t least) {
    expect(label);
    std::uint32_t number = 0;
    const char* first = text_.data() + position_;
    const auto [last, error] = std::from_chars(first, text_.data() + text_.size(), number);
    if (error != std::errc{} || number < least || (*first == '0' && last - first > 1)) {
      fail(fmt::format("a count from {} to 2^32 - 1", least));
    }
    position_ += last - first;
    return number;
  }

  bool accept(std::string_view word) {
    if (!text_.substr(position_).starts_with(word)) return false;
    position_ += word.size();
    return true;
  }

  void expect(std::string_view word) {
    if (!accept(word)) fail(word);
  }

  [[noreturn]] void fail(std::string_view expected) const {
    throw InvalidEncoding(
        at_end() ? fmt::format("truncated after {} characters: expected {}", position_, expected)
                 : fmt::format("character {}: expected {} (blanks are not counted)", position_ + 1,
                               expected));
  }

  std::string_view text_;
  std::size_t position_ = 0;
};

}  // namespace

std::string to_text(const Entry& entry) {
  std::string text(spellings[static_cast<std::size_t>(entry.kind)]);
  if (entry.kind == Kind::winner) {
    const auto [prereads, reads, writes] = entry.signature;
    text += fmt::format("PR{}R{}W{}", prereads, reads, writes);
  }
  return text;
}

std::string to_text(const Table& table) {
  std::string text;
  for (const Column& column : table) {
    for (const Entry& entry : column) {
      text += to_text(entry);
      text += '#';
    }
    text += '$';
  }
  return text;
}

Table from_text(std::string_view text, std::uint32_t n) {
  TextReader reader(text);
  Table table;
  while (!reader.at_end()) table.push_back(reader.column());
  if (table.size() != n) {
    throw InvalidEncoding(fmt::format("{}it has columns for {} processes, but n is {}",
                                      table.size() < n ? "truncated, or for another n: " : "",
                                      table.size(), n));
  }
  return table;
}

}  // namespace adversary::metasteps
