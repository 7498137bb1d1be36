// A bound as a paper states it, such as min(k, log N / log r).
#pragma once

#include <map>
#include <set>
#include <vector>

#include "lib/math/rate.h"

namespace adversary {

class Law {
 public:
  using Values = std::map<std::string, double>;

  // Nothing if the text is no law. `names` are the letters that it may have beside N and k.
  static std::optional<Law> parse(std::string_view text, const std::set<std::string>& names = {});

  std::set<std::string> letters() const;
  // Every letter must have a value. Logarithms are to base 2, and at least 1.
  double at(const Values& values) const;
  // How it grows on the way from `first` to `last`, if each letter grows at its rate. A minimum or
  // a maximum is the side that holds at the end of that way.
  Rate rate(const std::map<std::string, Rate>& rates, const Values& first,
            const Values& last) const;

 private:
  enum class Kind : std::uint8_t { number, letter, log, power, product, sum, min, max };
  class Reader;

  Kind kind_ = Kind::number;
  double number_ = 1;  // Also an exponent.
  std::string letter_;
  std::vector<Law> parts_;
};

}  // namespace adversary
