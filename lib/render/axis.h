// One axis of a chart.
#pragma once

#include <string>
#include <vector>

namespace adversary {

class Axis {
 public:
  // `low` is the least value that is positive.
  static Axis of_twos(double low, double high);
  static Axis of_tens(double low, double high, bool has_zero);
  static Axis linear(double high);

  bool is_logarithmic() const { return is_logarithmic_; }
  const std::vector<double>& ticks() const { return ticks_; }
  // From 0 to 1.
  double place(double value) const;
  // "0.5", "2,000", "10 million", "2^20".
  std::string text(double tick) const;

 private:
  std::vector<double> ticks_;
  bool is_logarithmic_ = true;
  bool counts_twos_ = false;
};

}  // namespace adversary
