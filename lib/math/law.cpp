#include "lib/math/law.h"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "lib/base/numbers.h"
#include "lib/math/law_spelling.h"

namespace adversary {

// By recursive descent. After a mistake it reads nothing more, and `failed` is set.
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
  static bool is_in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '_'; }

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
      } else if (accept("*") || peek() == "(" || (!peek().empty() && is_in_word(peek()[0]))) {
        law = of(Kind::product, {std::move(law), factor()});
      } else {
        return law;
      }
    }
  }

  double exponent() {
    if (!accept("^")) return 1;
    const Law number = atom();
    const double value = number.letters().empty() ? number.at({}) : 0;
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
    expect(word == "(" || (!word.empty() && is_in_word(word[0])));
    Law law;
    if (failed_ || !accept(word)) return law;
    if (word == "(") {
      law = sum();
      expect(accept(")"));
    } else if (word == "min" || word == "max") {
      expect(accept("("));
      Law first = sum();
      expect(accept(","));
      law = of(word == "min" ? Kind::min : Kind::max, {std::move(first), sum()});
      expect(accept(")"));
    } else if (std::isdigit(static_cast<unsigned char>(word[0])) != 0) {
      law.number_ = decimal<double>(word).value_or(0);
      expect(law.number_ > 0);
    } else {
      law.kind_ = Kind::letter;
      law.letter_ = word == "n" ? "N" : word;
    }
    return law;
  }

  std::string_view rest_;
  bool failed_ = false;
};

std::optional<Law> Law::parse(std::string_view text, const std::set<std::string>& names) {
  constexpr std::size_t longest = 200;  // This bounds the depth too.
  if (text.size() > longest) return std::nullopt;
  return Reader(plain_spelling_of_law(text, names)).all();
}

std::set<std::string> Law::letters() const {
  std::set<std::string> all;
  if (kind_ == Kind::letter) all.insert(letter_);
  for (const Law& part : parts_) all.merge(part.letters());
  return all;
}

double Law::at(const Values& values) const {
  if (kind_ == Kind::number) return number_;
  if (kind_ == Kind::letter) return values.at(letter_);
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
  if (kind_ == Kind::letter) return rates.contains(letter_) ? rates.at(letter_) : Rate{};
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
