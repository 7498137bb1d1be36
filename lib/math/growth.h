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
// The slope, the intercept and the choice of the law use up three points, so a test needs a fourth.
// Only one point counts for each doubling of n.
inline constexpr std::size_t least_tested_points = 4;

// Says why the points single out no law.
enum class Doubt : std::uint8_t { none, too_few_points, narrow_range, no_law_fits, several_fit };

inline constexpr std::array<std::string_view, 5> doubt_names = {
    "none", "too-few-points", "narrow-range", "no-law-fits", "several-fit"};

constexpr std::string_view name(Doubt doubt) {
  return doubt_names[static_cast<std::size_t>(doubt)];
}

struct GrowthVerdict {
  Doubt doubt = Doubt::too_few_points;
  std::vector<Fit> candidates;  // The test rejects none of these. The best comes first.
  Fit level;                    // This is the mean of the points, and their scatter about it.

  // Returns the law that the points single out, or null.
  const Fit* law() const { return doubt == Doubt::none ? &candidates.front() : nullptr; }
};

// Fits every law to the points from least_fitted_n on, and tests the best against the others.
// notes/sweep.md states the rule.
GrowthVerdict fit_growth(std::vector<Measurement> points);

}  // namespace adversary
