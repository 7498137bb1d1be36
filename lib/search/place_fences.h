// Which fences a lock needs, at one N.
#pragma once

#include "lib/search/fence_sites.h"
#include "lib/search/search.h"

namespace adversary::search {

struct Placement {
  struct Fence {
    FenceSite site;
    Witness without;  // What goes wrong with the rest of its set.
  };

  // A finding is one that no fences mend. With `limit`, each fence that is given is still needed,
  // but a set may be too small, and others may be missing.
  Verdict verdict;
  std::uint64_t searches = 0;
  // The minimal ones, the smallest first. There may be none without a finding, if the lock needs a
  // fence that the file has at a place that is no site.
  std::vector<std::vector<Fence>> sets;
  std::string fenced_text;  // The lock with the first of them; or else with its own, made complete.

  // Of the fences that the file has.
  struct Present {
    std::size_t count = 0;
    std::vector<Position> harmful;   // These must go, as no further fences mend the lock with them.
    std::vector<FenceSite> missing;  // The fewest sites that need one besides.
    std::vector<Position> redundant;  // Each of these alone could then go.
  };
  std::optional<Present> present;
};

// The lock must be compiled with its fences, and the memory be `tso` or `pso`. Imports keep their
// fences, and get no others.
Placement place_fences(const ProgramPtr& program, const Scope& scope, const Properties& properties,
                       std::uint64_t most_states_in_all = UINT64_MAX);

}  // namespace adversary::search
