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

// The number of processes from which a proof guarantees the requested cost.
struct Threshold {
  std::string n;                 // It is in decimal, or a formula if that has too many digits.
  bool least = true;             // If false, n suffices but a smaller number may too.
  std::optional<double> digits;  // This counts n's decimal digits, if that fits in a double.
};

inline Threshold threshold_in_full(const std::string& decimal) {
  return {decimal, true, static_cast<double>(decimal.size())};
}

}  // namespace adversary
