// Words and signs as people type them, or paste them from a paper or a word processor.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace adversary {

// The bytes of the blank with which the text begins, or 0. Blanks are spaces of any width, tabs,
// line ends, byte-order marks and the end-of-file mark of DOS.
std::size_t leading_blank(std::string_view text);
std::string_view trimmed(std::string_view text);
// The words between blanks and any of the ASCII separators.
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators = {});

// Trimmed, and with ASCII in place of blanks, dashes, curly quotes, ×, … and `**`. Superscripts and
// subscripts are spelt out, so N² is N^2 and log₂ is log_2.
std::string with_ascii_signs(std::string_view text);
// Only ASCII letters are changed.
std::string lower_case(std::string_view text);
// The place of a word among lower-case names, whatever its case and its kind of hyphen.
std::optional<std::size_t> find_name(std::span<const std::string_view> names,
                                     std::string_view word);

struct Quotation {
  std::string_view inside;
  std::size_t size = 0;  // With its quotes.
};
// The bytes of the double quote, straight or curly, with which the text begins, or 0.
std::size_t leading_quote(std::string_view text);
// What the text begins with, if that is in double quotes that close on the same line.
std::optional<Quotation> leading_quotation(std::string_view text);

// Reads 1000000, 1_000_000, 1,000,000, 1 000 000, 10^6, 10⁶ and 1e6. Nothing for any other text.
std::optional<std::uint64_t> whole_number(std::string_view text);

// Expands a leading ~ or ~user as a shell does.
std::string with_home(const std::string& path);

}  // namespace adversary
