// The guided adversary: a search for the schedule that costs one passage most.
#pragma once

#include "lib/schedule/hunt/climb.h"

namespace adversary::hunt {

inline constexpr std::uint64_t usual_effort = 100'000'000;

struct Options {
  std::uint64_t effort = usual_effort;  // Steps, made or tried.
  std::uint64_t seed = 0;
  ForEach for_each = in_turn;
  Budget budget;
  const Witness* head_start = nullptr;  // An execution of the game, with a victim, to improve on.
  // Now and then: the N at which it is, the best cost there, and the steps so far. Returns whether
  // to go on.
  std::function<bool(std::uint32_t n, std::uint64_t cost, std::uint64_t work)> on_round;
};

struct Catch {
  // With a victim; or a finding; or, with a cycle, a cost without bound.
  Witness witness;
  std::uint64_t cost = 0;
  bool is_capped = false;  // The effort allowed no longer execution.
  Coverage coverage;
};

// Coins that the program does not fix fall as the adversary likes. A halt gives the best so far,
// with the outcome `limit`. The witness is not cut down.
Catch guide(const Game& game, const Options& options);

}  // namespace adversary::hunt
