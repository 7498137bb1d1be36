// `hunt` as a whole: the cheap starts, the guided search, and at a small N the exhaustive one.
#pragma once

#include "lib/hunt/options.h"
#include "lib/search/search.h"

namespace adversary::hunt {

struct Result {
  // A plain schedule or a construction.
  struct Start {
    std::string name;
    bool is_construction = false;
    std::uint64_t cost = 0;
    bool is_capped = false;
  };

  Witness witness;  // It is the best of all, cut down.
  std::string found_by;
  std::vector<Start> starts;
  bool is_exact = false;   // Every schedule was searched.
  bool is_capped = false;  // The effort allowed no longer execution.

  std::set<std::string> assumed;       // The place of each assumption that ruled a step out.
  std::vector<ProcessId> never_enter;  // Under those assumptions. Only an exact hunt can tell.
  bool nobody_entered = false;         // In any execution that the guided search tried.
};

// It uses the threads of the caller's task arena; the result does not depend on their number.
// Throws InputError for more passages than the lock allows.
Result hunt(const Options& request);

// As search::worst(). If a bound cuts the search short, a short guided search may improve its lower
// bound.
search::Worst worst(const ProgramPtr& program, const search::Scope& scope, Cost cost);

}  // namespace adversary::hunt
