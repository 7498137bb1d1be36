#include "lib/base/text_input.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "lib/base/numbers.h"
#include "lib/base/system.h"
#include "lib/base/text.h"

namespace adversary {
namespace {

constexpr std::string_view wide_blanks[] = {"\u00A0", "\u2000", "\u2001", "\u2002", "\u2003",
                                            "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
                                            "\u2009", "\u200A", "\u200B", "\u2028", "\u2029",
                                            "\u202F", "\u205F", "\u2060", "\u3000", "\uFEFF"};
constexpr std::string_view double_quotes[] = {"\"", "“", "”", "„", "«", "»"};
constexpr std::string_view single_quotes[] = {"‘", "’", "‚"};
constexpr std::string_view dashes[] = {"−", "–", "—", "‐", "\u2011"};
constexpr std::string_view times_signs[] = {"×", "·", "⋅", "∗"};
constexpr std::string_view superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
constexpr std::string_view subscripts[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};

std::size_t leading_sign(std::span<const std::string_view> signs, std::string_view text) {
  const auto found = std::ranges::find_if(signs, [&](auto sign) { return text.starts_with(sign); });
  return found == signs.end() ? 0 : found->size();
}

// Removes leading superscript or subscript digits from the text, and returns them in ASCII.
std::string take_digits(std::span<const std::string_view> digits, std::string_view& text) {
  std::string number;
  while (const std::size_t size = leading_sign(digits, text)) {
    number += std::to_string(std::ranges::find(digits, text.substr(0, size)) - digits.begin());
    text.remove_prefix(size);
  }
  return number;
}

// Only groups of three count, so that 1,5 and the list 2,4,8 are not taken for one number.
std::string without_group_marks(const std::string& text) {
  constexpr std::size_t group = 3;
  const std::size_t first = text.find_first_of(", _'");
  if (first == 0 || first > group || text[0] == '0') return text;
  std::string digits = text.substr(0, first);
  for (std::size_t mark = first; mark < text.size(); mark += group + 1) {
    const std::string next = text.substr(mark + 1, group);
    if (text[mark] != text[first] || next.size() != group || !decimal<unsigned>(next)) return text;
    digits += next;
  }
  return digits;
}

}  // namespace

std::size_t leading_blank(std::string_view text) {
  if (text.empty()) return 0;
  if ((text[0] & 0x80) != 0) return leading_sign(wide_blanks, text);
  return std::string_view(" \t\n\r\f\v\x1A").find(text[0]) == std::string_view::npos ? 0 : 1;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t blank = leading_blank(text)) text.remove_prefix(blank);
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t blank = leading_blank(text.substr(i));
    i += std::max<std::size_t>(blank, 1);
    if (blank == 0) end = i;
  }
  return text.substr(0, end);
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  const auto gap_at = [&](std::size_t i) {
    return separators.find(text[i]) != std::string_view::npos ? 1 : leading_blank(text.substr(i));
  };
  std::vector<std::string_view> words;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t begin = i;
    while (i < text.size() && gap_at(i) == 0) ++i;
    if (i > begin) words.push_back(text.substr(begin, i - begin));
    if (i < text.size()) i += gap_at(i);
  }
  return words;
}

std::string with_ascii_signs(std::string_view text) {
  std::string ascii;
  text = trimmed(text);
  const auto replace = [&](std::size_t size, std::string_view by) {
    if (size > 0) ascii += by;
    text.remove_prefix(size);
    return size > 0;
  };
  const auto spell = [&](std::span<const std::string_view> digits, char mark) {
    const std::string number = take_digits(digits, text);
    if (!number.empty()) ascii += mark + number;
    return !number.empty();
  };
  const auto literal = [&](std::string_view sign) { return leading_sign({&sign, 1}, text); };
  while (!text.empty()) {
    if (!(replace(leading_blank(text), " ") || replace(leading_quote(text), "\"") ||
          replace(leading_sign(single_quotes, text), "'") ||
          replace(leading_sign(dashes, text), "-") ||
          replace(leading_sign(times_signs, text), "*") || replace(literal("…"), "..") ||
          replace(literal("**"), "^") || spell(superscripts, '^') || spell(subscripts, '_')))
      replace(1, text.substr(0, 1));
  }
  return ascii;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

std::optional<std::size_t> find_name(std::span<const std::string_view> names,
                                     std::string_view word) {
  const auto folded = [](std::string_view text) {
    std::string plain = lower_case(with_ascii_signs(text));
    std::ranges::replace(plain, '_', '-');
    return plain;
  };
  const auto found = std::ranges::find(names, folded(word), folded);
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

std::size_t leading_quote(std::string_view text) { return leading_sign(double_quotes, text); }

std::optional<Quotation> leading_quotation(std::string_view text) {
  const std::size_t opening = leading_quote(text);
  if (opening == 0) return std::nullopt;
  text = text.substr(0, text.find('\n'));
  // Between straight quotes, curly ones are part of the text.
  if (const std::size_t end = text.find('"', 1); opening == 1 && end != std::string_view::npos)
    return {{text.substr(1, end - 1), end + 1}};
  int nested = 0;
  for (std::size_t i = opening; i < text.size(); ++i) {
    const std::size_t quote = leading_quote(text.substr(i));
    if (quote == 0) continue;
    if (text.starts_with("“") && text.substr(i).starts_with("“")) {
      ++nested;
    } else if (nested-- == 0) {
      return {{text.substr(opening, i - opening), i + quote}};
    }
  }
  return std::nullopt;
}

std::string plain_number(std::string_view text) {
  std::string plain = with_ascii_signs(text);
  if (plain.starts_with('+')) plain.erase(0, 1);
  plain = without_group_marks(plain);
  const std::size_t e = plain.find_first_of("eE");
  if (e == std::string::npos) return plain;

  // The digits are moved as text, because a double would round a large number.
  std::string digits = plain.substr(0, e);
  const auto exponent =
      decimal<std::uint16_t>(std::string_view(plain).substr(e + (plain[e + 1] == '+' ? 2 : 1)));
  const std::size_t point = digits.find('.');
  const std::size_t places = point == std::string::npos ? 0 : digits.size() - point - 1;
  if (point != std::string::npos) digits.erase(point, 1);
  const bool is_decimal =
      !digits.empty() && digits.find_first_not_of("0123456789") == std::string::npos;
  if (!exponent || !is_decimal || places > *exponent) return plain;
  return digits.append(*exponent - places, '0');
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  return decimal_or_power(plain_number(text));
}

std::string with_home(const std::string& path) {
  if (!path.starts_with('~')) return path;
  const std::size_t end = std::min(path.find('/'), path.size());
  const char* own = std::getenv("HOME");
  const std::optional<std::string> home = end > 1          ? os::home_of(path.substr(1, end - 1))
                                          : own != nullptr ? std::optional<std::string>(own)
                                                           : std::nullopt;
  return home ? *home + path.substr(end) : path;
}

}  // namespace adversary
