// What the bounds share: the size of their arguments, and the answer to "how large must N be?"
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

namespace adversary {

// An N or k given as text, in decimal or as "B^E", may be as large as 2^max_argument_bits.
inline constexpr unsigned max_argument_bits = 16384;

class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A number of processes from which on a proof gives what was asked.
struct Threshold {
  std::string n;                 // Decimal, or a formula where the digits are too many.
  bool least = true;             // Otherwise it is enough, but a smaller one may be too.
  std::optional<double> digits;  // Of n in decimal; nothing if beyond a double.
};

inline Threshold threshold_in_full(const std::string& decimal) {
  return {decimal, true, static_cast<double>(decimal.size())};
}

}  // namespace adversary
