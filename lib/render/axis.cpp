#include "lib/render/axis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace adversary {

ChartAxis ChartAxis::log2(double low, double high) {
  constexpr double most_intervals = 9;
  ChartAxis axis;
  axis.is_base_two_ = true;
  const double first = std::floor(std::log2(low));
  const double step =
      std::max(1.0, std::ceil((std::ceil(std::log2(high)) - first) / most_intervals));
  for (int i = 0; i < 2 || axis.ticks_.back() < high; ++i)
    axis.ticks_.push_back(std::exp2(first + step * i));
  return axis;
}

ChartAxis ChartAxis::log10(double low, double high, bool has_zero) {
  const std::vector<double> digits =
      high < 500 * low ? std::vector<double>{1, 2, 5} : std::vector<double>{1};
  ChartAxis axis;
  for (int power = static_cast<int>(std::floor(std::log10(low)));
       axis.ticks_.size() < 2 || axis.ticks_.back() < high; ++power) {
    for (const double digit : digits) {
      const double tick = digit * std::pow(10, power);
      if (tick <= low) axis.ticks_.clear();
      if (axis.ticks_.size() < 2 || axis.ticks_.back() < high) axis.ticks_.push_back(tick);
    }
  }
  if (has_zero) axis.ticks_.insert(axis.ticks_.begin(), 0);
  return axis;
}

ChartAxis ChartAxis::linear(double high) {
  const double rough = high / 6;
  const double unit = std::pow(10, std::floor(std::log10(rough)));
  const double step = unit * (rough <= unit       ? 1
                              : rough <= 2 * unit ? 2
                              : rough <= 5 * unit ? 5
                                                  : 10);
  ChartAxis axis;
  axis.is_logarithmic_ = false;
  for (int i = 0; i < 2 || axis.ticks_.back() < high; ++i) axis.ticks_.push_back(step * i);
  return axis;
}

double ChartAxis::position(double value) const {
  if (!is_logarithmic_) return std::max(0.0, value / ticks_.back());
  const bool has_zero = ticks_[0] == 0;
  const double least = ticks_[has_zero ? 1 : 0];
  const double for_zero = has_zero ? 0.1 : 0;
  if (value <= 0) return 0;
  return std::max(
      0.0, std::lerp(for_zero, 1.0, std::log(value / least) / std::log(ticks_.back() / least)));
}

std::string ChartAxis::text(double tick) const {
  if (is_base_two_)
    return tick < 1e5 ? fmt::format("{:g}", tick) : fmt::format("2^{:.0f}", std::log2(tick));
  if (tick >= 1e9) return fmt::format("{:g} billion", tick / 1e9);
  if (tick >= 1e6) return fmt::format("{:g} million", tick / 1e6);
  const auto whole = static_cast<int>(std::lround(tick));
  return whole >= 1000 ? fmt::format("{},{:03}", whole / 1000, whole % 1000)
                       : fmt::format("{:g}", tick);
}

}  // namespace adversary
