// What the product can force cheaply: the plain schedules, and the constructions that apply.
#pragma once

#include "lib/schedule/hunt/hunt.h"

namespace adversary {

struct Start {
  std::string name;
  hunt::Catch
      caught;  // It is capped if its share of the effort ran out, or it met a limit of the product.
};

// Each is an execution of the game. Returns them in a fixed order.
std::vector<Start> cheap_starts(const hunt::Game& game, const hunt::Options& options);

}  // namespace adversary
