// The rounds of a construction, kept so that its witness can tell them.
#pragma once

#include "constructions/regular/computation.h"
#include "constructions/regular/construct.h"
#include "lib/execution/json.h"

namespace adversary::regular {

// How far the computation had come at some moment.
struct Milestone {
  std::size_t length = 0;
  std::size_t erased = 0;
  std::size_t promoted = 0;

  static Milestone of(const Computation& c) {
    return {c.length(), c.erased().size(), c.promoted().size()};
  }
};

// The object with the round's figures added, as the witness and the report give them.
JsonObject round_keys(JsonObject json, std::size_t number, const Round& round);

// Fills in the moves up to position `end`, an annotation for each round that begins before it, and
// the cycle. Round i runs from milestones[i] to milestones[i + 1].
void write_history(const Computation& c, const std::vector<Round>& rounds,
                   const std::vector<Milestone>& milestones, std::size_t end,
                   std::optional<std::size_t> cycle_start, Witness& witness);

}  // namespace adversary::regular
