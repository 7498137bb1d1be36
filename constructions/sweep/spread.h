// The least, mean and greatest of some counts.
#pragma once

#include <algorithm>

#include "constructions/sweep/sweep.h"

namespace adversary::sweep {

class Spread {
 public:
  // Whether the value is greater than all before it.
  bool add(std::uint64_t value) {
    const bool is_record = count_ == 0 || value > greatest_;
    least_ = std::min(least_, value);
    greatest_ = std::max(greatest_, value);
    sum_ += value;
    ++count_;
    return is_record;
  }

  std::uint64_t count() const { return count_; }
  std::uint64_t greatest() const { return greatest_; }

  // As the columns NAME_min, NAME_mean and NAME_max. There must be a value.
  void put(Point& point, const std::string& name) const {
    point.data[name + "_min"] = least_;
    point.data[name + "_mean"] = static_cast<double>(sum_) / static_cast<double>(count_);
    point.data[name + "_max"] = greatest_;
  }

 private:
  std::uint64_t least_ = UINT64_MAX;
  std::uint64_t greatest_ = 0;
  std::uint64_t sum_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace adversary::sweep
