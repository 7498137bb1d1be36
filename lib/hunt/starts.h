// What the product can force cheaply: the plain schedules, and the constructions that apply.
#pragma once

#include "lib/hunt/guided_search.h"

namespace adversary::hunt {

struct Start {
  std::string name;
  Catch
      caught;  // It is capped if its share of the effort ran out, or it met a limit of the product.
  bool is_construction = false;
};

// Each is an execution that the options allow. Returns them in a fixed order.
std::vector<Start> cheap_starts(const Options& options);

}  // namespace adversary::hunt
