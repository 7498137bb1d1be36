// The ways on which a claim is tried: on each, one letter grows, and the law has one rate.
#pragma once

#include "apps/experiments/growth_probe.h"

namespace adversary::growth {

struct Axis {
  struct Stop {
    std::uint32_t x = 0;
    Setting setting;
  };

  std::string letter;
  std::string fixed;  // What is said of the other letters: "point k = 2".
  std::vector<Stop> stops;
  Rate rate;
};

// `params` are the lock's, as they are set. Throws InputError if the law has a letter that is none
// of them, nor N or k.
std::vector<Axis> axes_of(const CostClaim& claim, Crowd::Kind contention, const Setting& base,
                          const std::map<std::string, Value>& params);

// N grows, as far as it suits a quantity that grows at this rate.
Axis axis_of_sizes(Quantity quantity, Rate rate, const Setting& base);

}  // namespace adversary::growth
