// Which fences a lock needs, at one N.
#pragma once

#include "lib/search/fence_sites.h"
#include "lib/search/search.h"

namespace adversary::search {

struct Placement {
  struct Fence {
    FenceSite site;
    Witness without;  // The violation that remains if only this fence is left out.
  };

  // A finding here is one that no fences prevent. With `limit`, each fence that is given is still
  // needed, but a set may be too small, and others may be missing.
  Verdict verdict;
  std::uint64_t searches = 0;
  // The minimal sets of fences, the smallest first. There may be none without a finding, if the
  // lock needs a fence that the file has at a place that is no site.
  std::vector<std::vector<Fence>> sets;
  // The lock with the first set or, if there is none, with its own fences and the missing ones.
  std::string fenced_text;

  // The verdict on the fences that the file already has.
  struct Present {
    std::size_t count = 0;
    std::vector<Position> harmful;   // These must go, as no further fences mend the lock with them.
    std::vector<FenceSite> missing;  // The fewest sites that need one besides.
    std::vector<Position> redundant;  // Each of these alone could then go.
  };
  std::optional<Present> present;
};

// With a buffer that coalesces, the replay of a counterexample could not tell which write is
// stored.
constexpr bool can_place_fences(MemoryModel model) {
  return has_buffers(model) && !rules_of(model).coalesces;
}

// The lock must be compiled with its fences. Imports keep their fences, and get no others.
Placement place_fences(const ProgramPtr& program, const Scope& scope, const Properties& properties,
                       std::uint64_t most_states_in_all = UINT64_MAX);

}  // namespace adversary::search
