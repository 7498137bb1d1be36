// Lenient parsing of text that people type, or paste from a paper or a word processor.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace adversary {

// Returns the size in bytes of the blank that starts the text, or 0. Blanks are spaces of any
// width, tabs, line ends, byte-order marks and the end-of-file mark of DOS.
std::size_t leading_blank(std::string_view text);
std::string_view trimmed(std::string_view text);
// Splits the text at blanks and at any of the ASCII separators.
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators = {});

// Trims the text, and replaces blanks, dashes, curly quotes, ×, … and `**` by their ASCII forms.
// Superscripts and subscripts are spelt out, so N² is N^2 and log₂ is log_2.
std::string with_ascii_signs(std::string_view text);
// Only ASCII letters are changed.
std::string lower_case(std::string_view text);
// Returns the word's index among lower-case names, ignoring its case and its kind of hyphen.
std::optional<std::size_t> find_name(std::span<const std::string_view> names,
                                     std::string_view word);

struct Quotation {
  std::string_view inside;
  std::size_t size = 0;  // This includes the quotes.
};
// Returns the size in bytes of the straight or curly double quote that starts the text, or 0.
std::size_t leading_quote(std::string_view text);
// Returns the double-quoted string that starts the text, if it closes on the same line.
std::optional<Quotation> leading_quotation(std::string_view text);

// Reads 1000000, 1_000_000, 1,000,000, 1 000 000, 10^6, 10⁶ and 1e6, and rejects other forms.
std::optional<std::uint64_t> whole_number(std::string_view text);
// Rewrites those forms, at any size, as plain digits or as B^E. Other text only gets ASCII signs.
std::string plain_number(std::string_view text);

// Expands a leading ~ or ~user as a shell does.
std::string with_home(const std::string& path);

}  // namespace adversary
