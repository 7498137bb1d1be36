// Arithmetic on numbers that are too long for an integer.
#pragma once

#include <string>

namespace adversary::testing {

inline std::string minus_one(std::string decimal) {
  auto digit = decimal.rbegin();
  for (; *digit == '0'; ++digit) *digit = '9';
  --*digit;
  return decimal;
}

}  // namespace adversary::testing
