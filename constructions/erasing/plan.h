// One induction step, for any choice of what to do at each contested cell.
#pragma once

#include <vector>

#include "constructions/erasing/next_events.h"

namespace adversary::erasing {

enum class Treatment : std::uint8_t {
  drop,          // Erase all contenders.
  separate,      // Put the contenders into the conflict graph.
  separate_one,  // Put the first of them there, and erase the rest.
  order,         // Keep all, in the order of Figure 5.8, and roll forward whoever is seen.
  share,         // Readers: each conflicts only with the cell's owner and its last writer.
  pile,          // Commits: keep all, in the order of their ids. Nobody is rolled forward yet.
};

struct Plan {
  std::vector<Treatment> treatments;  // By contest.
  std::vector<bool> kept;             // By process: it takes its next critical event.
  std::size_t kept_count = 0;
  std::size_t vertices = 0;  // Of the conflict graph; 0 if no contest is separated.
  std::uint64_t edges = 0;
  std::optional<ConflictGraph> drawing;
};

// Decides who is kept: an independent set of the conflict graph (rules R1 and R2, Theorem 5.1).
// `waiting` are active processes with no next event, which the plan may keep; the caller erases
// those that it does not.
Plan make_plan(const Computation& c, const NextEvents& next, std::vector<Treatment> treatments,
               std::span<const ProcessId> waiting = {});

// Erases the others and appends the next critical events. Those who are seen become promoted, and
// are returned.
std::vector<ProcessId> append_next_events(Computation& c, const NextEvents& next, const Plan& plan);

}  // namespace adversary::erasing
