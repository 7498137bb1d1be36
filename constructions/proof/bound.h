// A theorem's own numbers, with no lock in sight.
#pragma once

#include <functional>

#include "lib/base/json.h"
#include "lib/math/threshold.h"

namespace adversary {

struct Answer {
  std::string text;
  JsonObject json;

  // Readers of JSON round a number above 2^53, so a longer one is given as a string.
  void add_count(std::string_view key, const std::string& count);
};

// Numbers are positive, and in decimal or "B^E". These throw std::invalid_argument or TooLarge.
struct Bound {
  std::function<std::string(const std::string& n)> guarantee;
  std::function<Threshold(const std::string& k)> threshold;
  // What the theorem says of every lock in its class.
  std::function<std::string(const std::string& k)> claim;

  Answer preface;
  std::function<void(Answer&, const std::string& n)> add_details;  // May be empty.
};

// Both throw InputError for what is no number, and TooLarge.
Answer guarantee_at(const Bound& bound, const std::string& n);
Answer processes_for(const Bound& bound, const std::string& k);

}  // namespace adversary
