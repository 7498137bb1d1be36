// One axis of a chart.
#pragma once

#include <string>
#include <vector>

namespace adversary {

class ChartAxis {
 public:
  // `low` is the least positive value.
  static ChartAxis log2(double low, double high);
  static ChartAxis log10(double low, double high, bool has_zero);
  static ChartAxis linear(double high);

  bool is_logarithmic() const { return is_logarithmic_; }
  const std::vector<double>& ticks() const { return ticks_; }
  // Maps a value to its position on the axis, from 0 to 1.
  double position(double value) const;
  // Formats a tick, as in "0.5", "2,000", "10 million" or "2^20".
  std::string text(double tick) const;

 private:
  std::vector<double> ticks_;
  bool is_logarithmic_ = true;
  bool is_base_two_ = false;
};

}  // namespace adversary
