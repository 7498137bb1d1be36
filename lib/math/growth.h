// Which law of growth describes a series of measurements.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace adversary {

enum class Growth : std::uint8_t {
  constant,
  log_log,
  log_over_log_log,
  log,
  linear,
  n_log,
  quadratic,
};

inline constexpr std::array<std::string_view, 7> growth_names = {
    "1", "log log n", "log n / log log n", "log n", "n", "n log n", "n^2"};

constexpr std::string_view name(Growth growth) {
  return growth_names[static_cast<std::size_t>(growth)];
}

struct Measurement {
  double n = 0;
  double value = 0;
};

// value = slope * growth(n) + intercept, by least squares. Logarithms are to base 2.
struct Fit {
  Growth growth = Growth::constant;
  double slope = 0;
  double intercept = 0;
  double residual = 0;  // This is the root mean square, in the unit of the values.

  double at(double n) const;
};

// log n / log log n has a pole at 2, and is only defined here from 4 on.
inline constexpr double least_fitted_n = 4;
// Any law passes through two points.
inline constexpr std::size_t least_fitted_points = 3;

// Returns the best fit, then those that fit nearly as well. Points below least_fitted_n are left
// out; the result is empty if fewer than least_fitted_points different n remain.
std::vector<Fit> fit_growth(std::vector<Measurement> points);

}  // namespace adversary
