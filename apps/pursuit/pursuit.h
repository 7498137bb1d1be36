// `hunt` as a whole: the cheap starts, the guided search, and at a small N the exhaustive one.
#pragma once

#include "lib/schedule/hunt/hunt.h"

namespace adversary {

struct Pursuit {
  struct Attempt {
    std::string name;
    std::uint64_t cost = 0;
    bool is_capped = false;
  };

  Witness witness;  // The best of all, cut down.
  std::string found_by;
  std::vector<Attempt> starts;
  bool is_exact = false;   // Every schedule was searched.
  bool is_capped = false;  // The effort allowed no longer execution.

  std::set<std::string> assumed;       // The place of each assumption that ruled a step out.
  std::vector<ProcessId> never_enter;  // Under those assumptions. Only an exact hunt can tell.
  bool nobody_entered = false;         // In any execution that the guided search tried.
};

struct PursuitOptions {
  std::uint64_t effort = hunt::usual_effort;
  std::uint64_t seed = 0;
  bool may_be_exact = true;
  Budget budget;
};

// It uses the threads of the caller's task arena; the result does not depend on their number.
// Throws InputError for more passages than the lock allows.
Pursuit pursue(const hunt::Game& game, const PursuitOptions& options);

}  // namespace adversary
