// What a theorem guarantees for every lock of its class, as `bound` computes it.
#pragma once

#include <functional>

#include "lib/base/json.h"
#include "lib/math/threshold.h"

namespace adversary {

struct BoundReport {
  std::string text;
  JsonObject json;

  // Readers of JSON round numbers above 2^53, so a long count is written as a string.
  void add_count(std::string_view key, const std::string& count);
};

// The functions take positive numbers in decimal or as "B^E", and throw std::invalid_argument or
// TooLarge. `guarantee` maps N to a cost, and `threshold` maps a cost to the N that it needs.
struct Bound {
  std::function<std::string(const std::string& n)> guarantee;
  std::function<Threshold(const std::string& k)> threshold;
  // Returns the theorem's statement for the cost k.
  std::function<std::string(const std::string& k)> claim;

  BoundReport preface;
  std::function<void(BoundReport&, const std::string& n)> add_details;  // May be empty.
};

// Both throw InputError if the argument is not a number, and TooLarge if it cannot be evaluated.
BoundReport guarantee_at(const Bound& bound, const std::string& n);
BoundReport processes_for(const Bound& bound, const std::string& k);

}  // namespace adversary
