#include "lib/math/law.h"

#include <algorithm>
#include <cmath>

#include "lib/base/numbers.h"
#include "lib/base/text.h"

namespace adversary {
namespace {

using Replacement = std::pair<std::string_view, std::string_view>;

// Rounding changes a law by at most a constant factor, so floors and ceilings become brackets. The
// only backslash that is left stands for \frac.
constexpr Replacement law_signs[] = {
    {"Θ", " Theta "},  {"θ", " Theta "},  {"ϴ", " Theta "},
    {"Ο", " Theta "},  {"√", " sqrt "},   {"⌈", "("},
    {"⌉", ")"},        {"⌊", "("},        {"⌋", ")"},
    {"{", "("},        {"}", ")"},        {"$", " "},
    {"\\cdot", "*"},   {"\\times", "*"},  {"\\left", " "},
    {"\\right", " "},  {"\\lceil", "("},  {"\\rceil", ")"},
    {"\\lfloor", "("}, {"\\rfloor", ")"}, {"\\,", " "},
    {"\\", " "},       {"𝛩", " Theta "},  {"𝚯", " Theta "},
    {"𝜃", " Theta "},  {"ℎ", "h"},        {"\\frac", "\\"},
    {"\\dfrac", "\\"}, {"\\tfrac", "\\"}, {"\\mathcal{O}", " Theta "}};

// Longer ones come first. The base of a logarithm is a constant factor.
constexpr Replacement law_functions[] = {{"log10", "log"}, {"log2", "log"}, {"log_", "log_"},
                                         {"log", "log"},   {"lg", "log"},   {"ln", "log"},
                                         {"sqrt", "sqrt"}, {"min", "min"},  {"max", "max"}};

// Returns the ASCII form of the mathematical letter, such as 𝑁 or 𝐍, that starts the text, if any.
// Unicode has 13 such alphabets in a row from U+1D400, and each letter takes four bytes.
std::string_view leading_math_letter(std::string_view text) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  if (text.size() < 4 || !text.starts_with("\xF0\x9D")) return {};
  const int place = (text[2] & 0x3F) * 64 + (text[3] & 0x3F) - 0x400;
  if (place < 0 || place >= 13 * std::ssize(alphabet)) return {};
  return alphabet.substr(place % alphabet.size(), 1);
}

std::string with_ascii_law_signs(std::string_view text) {
  std::string ascii;
  while (!text.empty()) {
    Replacement longest = {{}, text.substr(0, 1)};
    if (const std::string_view letter = leading_math_letter(text); !letter.empty())
      longest = {text.substr(0, 4), letter};
    for (const Replacement& sign : law_signs) {
      if (text.starts_with(sign.first) && sign.first.size() > longest.first.size()) longest = sign;
    }
    ascii += longest.second;
    text.remove_prefix(std::max<std::size_t>(longest.first.size(), 1));
  }
  return with_ascii_signs(ascii);
}

// Puts spaces into a word such as 2NlogN. Returns nothing if some part of it is unknown.
std::optional<std::string> with_spaces(std::string_view word, const std::set<std::string>& names) {
  std::string spaced;
  while (!word.empty() && !names.contains(std::string(word))) {
    const std::string lower = lower_case(word);
    const auto function = std::ranges::find_if(
        law_functions, [&](const Replacement& one) { return lower.starts_with(one.first); });
    std::size_t size = 1;
    if (function != std::end(law_functions)) {
      size = function->first.size();
      spaced += function->second;
      if (function->second == "log_") return spaced.append(word.substr(size));
    } else if (is_digit(word[0])) {
      constexpr std::size_t longest_number = 64;
      size = std::min(word.size(), longest_number);
      while (!decimal<double>(word.substr(0, size))) --size;
      spaced += word.substr(0, size);
    } else if (word[0] == 'N' || word[0] == 'n' || word[0] == 'k' || names.contains({word[0]})) {
      // N2 is what is left of N² when it is copied from a PDF, and is no product.
      if (word.size() > 1 && is_digit(word[1])) return {};
      spaced += word[0];
    } else {
      return std::nullopt;
    }
    spaced += ' ';
    word.remove_prefix(size);
  }
  return spaced.append(word);
}

bool is_in_word(char c) { return is_in_name(c) || c == '.'; }

// Reduces the many notations of papers to one: "Θ(N² lg N)", "O(N^2logN)" and "$O(N^{2} \log N)$"
// all become "(N^2 log N)". A word that is one of `names` is left as it is.
std::string normalized_law(std::string_view text, const std::set<std::string>& names) {
  const std::string ascii = with_ascii_law_signs(text);
  std::string plain;
  for (std::string_view rest = ascii; !rest.empty();) {
    const std::string word(rest.begin(), std::ranges::find_if_not(rest, is_in_word));
    const bool is_order = (word == "O" || lower_case(word) == "theta") && !names.contains(word) &&
                          trimmed(rest.substr(word.size())).starts_with('(');
    if (word.empty()) {
      plain += rest[0];
    } else if (!is_order) {
      plain += with_spaces(word, names).value_or(word);
    }
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return plain;
}

}  // namespace

// A recursive-descent parser. After an error it sets `failed_` and reads nothing more.
class Law::Reader {
 public:
  explicit Reader(std::string_view text) : rest_(text) {}

  std::optional<Law> all() && {
    Law law = sum();
    return failed_ || !peek().empty() ? std::nullopt : std::optional(std::move(law));
  }

 private:
  static Law of(Kind kind, std::vector<Law> parts, double number = 1) {
    Law law;
    law.kind_ = kind;
    law.number_ = number;
    law.parts_ = std::move(parts);
    return law;
  }
  static Law over(Law above, Law below) {
    return of(Kind::product, {std::move(above), of(Kind::power, {std::move(below)}, -1)});
  }

  std::string_view peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (rest_.starts_with("log_")) return rest_.substr(0, 4);
    const std::size_t word = std::ranges::find_if_not(rest_, is_in_word) - rest_.begin();
    return rest_.substr(0, std::max<std::size_t>(word, 1));
  }
  bool accept(std::string_view word) {
    if (peek() != word) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  bool is_at_atom() {
    const std::string_view word = peek();
    return word == "(" || word == "\\" || (!word.empty() && is_in_word(word[0]));
  }
  void expect(bool holds) {
    if (holds) return;
    failed_ = true;
    rest_ = {};
  }

  Law sum() {
    Law law = product();
    while (accept("+")) law = of(Kind::sum, {std::move(law), product()});
    return law;
  }

  Law product() {
    Law law = factor();
    while (true) {
      if (accept("/")) {
        law = over(std::move(law), factor());
      } else if (accept("*") || is_at_atom()) {
        law = of(Kind::product, {std::move(law), factor()});
      } else {
        return law;
      }
    }
  }

  double exponent() {
    if (!accept("^")) return 1;
    const Law number = atom();
    const double value = number.variables().empty() ? number.at({}) : 0;
    expect(value > 0 && value <= 16);
    return value;
  }

  Law factor() {
    if (accept("sqrt")) return of(Kind::power, {factor()}, 0.5);
    if (accept("log_")) {
      Law base = of(Kind::log, {atom()});
      return over(of(Kind::log, {factor()}), std::move(base));
    }
    if (accept("log")) {
      const double times = exponent();
      return of(Kind::power, {of(Kind::log, {factor()})}, times);
    }
    Law base = atom();
    return of(Kind::power, {std::move(base)}, exponent());
  }

  Law atom() {
    const std::string_view word = peek();
    expect(is_at_atom());
    Law law;
    if (failed_ || !accept(word)) return law;
    if (word == "(") {
      law = sum();
      expect(accept(")"));
    } else if (word == "\\") {
      Law above = atom();
      law = over(std::move(above), atom());
    } else if (word == "min" || word == "max") {
      expect(accept("("));
      Law first = sum();
      expect(accept(","));
      law = of(word == "min" ? Kind::min : Kind::max, {std::move(first), sum()});
      expect(accept(")"));
    } else if (is_digit(word[0])) {
      law.number_ = decimal<double>(word).value_or(0);
      expect(law.number_ > 0);
    } else {
      law.kind_ = Kind::variable;
      law.variable_ = word == "n" ? "N" : word;
    }
    return law;
  }

  std::string_view rest_;
  bool failed_ = false;
};

std::optional<Law> Law::parse(std::string_view text, const std::set<std::string>& names) {
  constexpr std::size_t longest = 200;  // This also bounds the depth of the recursion.
  if (text.size() > longest) return std::nullopt;
  return Reader(normalized_law(text, names)).all();
}

std::string Law::unknown_word(std::string_view text, const std::set<std::string>& names) {
  std::string plain = normalized_law(text, names);
  std::ranges::replace_if(
      plain, [](unsigned char c) { return c < 0x80 && !is_in_word(c); }, ' ');
  std::set<std::string> known = {"", "N", "n", "k", "log", "sqrt", "min", "max"};
  known.insert(names.begin(), names.end());
  for (const std::string_view whole : split_words(plain)) {
    std::string word(whole.substr(whole.starts_with("log_") ? 4 : 0));
    if (!known.contains(word) && !is_digit(word[0])) return word;
  }
  return {};
}

std::set<std::string> Law::variables() const {
  std::set<std::string> all;
  if (kind_ == Kind::variable) all.insert(variable_);
  for (const Law& part : parts_) all.merge(part.variables());
  return all;
}

double Law::at(const Values& values) const {
  if (kind_ == Kind::number) return number_;
  if (kind_ == Kind::variable) return values.at(variable_);
  const double a = parts_.front().at(values);
  if (kind_ == Kind::log) return std::max(1.0, std::log2(a));
  if (kind_ == Kind::power) return std::pow(a, number_);
  const double b = parts_.back().at(values);
  if (kind_ == Kind::product) return a * b;
  if (kind_ == Kind::sum) return a + b;
  return kind_ == Kind::min ? std::min(a, b) : std::max(a, b);
}

Rate Law::rate(const std::map<std::string, Rate>& rates, const Values& first,
               const Values& last) const {
  if (kind_ == Kind::number) return {};
  if (kind_ == Kind::variable) return rates.contains(variable_) ? rates.at(variable_) : Rate{};
  const Rate a = parts_.front().rate(rates, first, last);
  if (kind_ == Kind::log) return a.power > 0 ? Rate{0, 1} : a.log > 0 ? Rate{0, 0, 1} : Rate{};
  if (kind_ == Kind::power) return {a.power * number_, a.log * number_, a.log_log * number_};
  const Rate b = parts_.back().rate(rates, first, last);
  if (kind_ == Kind::product) return {a.power + b.power, a.log + b.log, a.log_log + b.log_log};
  if (kind_ == Kind::sum) return std::max(a, b);
  const auto size = [&](const Law& side) { return std::pair(side.at(last), side.at(first)); };
  return (size(parts_.front()) < size(parts_.back())) == (kind_ == Kind::min) ? a : b;
}

}  // namespace adversary
