// Hill climbing over policies, by many climbers at once, at one N.
#pragma once

#include <functional>
#include <memory>

#include "lib/hunt/playout.h"

namespace adversary::hunt {

// A finding beats a cost without bound, and that any cost. Of equals the shorter wins.
bool is_better(const Score& a, const Score& b);

// An execution, as what plays it again.
struct Recipe {
  Policy policy;
  std::shared_ptr<const std::vector<Move>> moves;  // If any: it opens with a first part of these.
  std::size_t opening_length = 0;
  std::uint64_t most_work = 0;
  Score score;

  std::span<const Move> opening() const {
    return moves ? std::span(*moves).first(opening_length) : std::span<const Move>();
  }
};

struct Climb {
  Options options;                // They have the N, the effort and the seed of this climb.
  std::uint64_t most_work = 0;    // Of one playout.
  bool is_last = false;           // The policies need not suit another N.
  bool is_frugal = false;         // Only a few take part.
  std::uint64_t likely_work = 0;  // Of one playout.
  // After each round, with the best so far. Returns whether to go on.
  std::function<bool(const Score&, std::uint64_t work)> on_round;
};

struct Summit {
  std::vector<Recipe> best;   // The best first. Only a halt leaves it empty.
  std::vector<Recipe> stuck;  // A few that did not get the victim through.
  std::uint64_t work = 0;
  Coverage coverage;
};

// The result does not depend on the number of threads.
Summit climb(const Climb& climb, const std::vector<Recipe>& starts);

}  // namespace adversary::hunt
