// A law is an asymptotic bound as a paper states it, such as min(k, log N / log r).
#pragma once

#include <map>
#include <set>
#include <vector>

#include "lib/math/rate.h"

namespace adversary {

class Law {
 public:
  using Values = std::map<std::string, double>;

  // Returns nothing on a syntax error. `names` are the variables that may occur beside N and k.
  static std::optional<Law> parse(std::string_view text, const std::set<std::string>& names = {});
  // Returns the first word or letter that is no number, function or variable, or an empty string.
  static std::string unknown_word(std::string_view text, const std::set<std::string>& names);

  std::set<std::string> variables() const;
  // Every variable must have a value. Logarithms are to base 2, and at least 1.
  double at(const Values& values) const;
  // Returns the law's rate of growth from `first` to `last`, given the rate of each variable. A
  // minimum or maximum takes the rate of the operand that decides it at `last`.
  Rate rate(const std::map<std::string, Rate>& rates, const Values& first,
            const Values& last) const;

 private:
  enum class Kind : std::uint8_t { number, variable, log, power, product, sum, min, max };
  class Reader;

  Kind kind_ = Kind::number;
  double number_ = 1;  // For a power, this is the exponent.
  std::string variable_;
  std::vector<Law> parts_;
};

}  // namespace adversary
