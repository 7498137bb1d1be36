// One induction step, given a treatment for each cell that a next critical event accesses.
#pragma once

#include <vector>

#include "constructions/erasing/next_events.h"
#include "constructions/proof/reasoning.h"

namespace adversary::erasing {

// The contenders for a cell can be so ordered that at most this many of their cas2 succeed.
// notes/bounds.md has the proof.
inline constexpr std::size_t most_successes_of_cas2 = 3;

enum class Treatment : std::uint8_t {
  drop,          // Erase all contenders.
  separate,      // Put the contenders into the conflict graph.
  separate_one,  // Put the first of them there, and erase the rest.
  order,         // Keep all, in the order of Figure 5.8, and roll forward whoever is seen.
  share,         // Let all read; each conflicts only with the cell's owner or last writer.
  pile,          // Let all commit, in the order of their ids, and roll nobody forward yet.
};

struct StepPlan {
  std::vector<Treatment> treatments;  // There is one for each group of NextEvents.
  std::vector<bool> kept;             // Whether each process takes its next critical event.
  std::size_t kept_count = 0;
  std::size_t vertices = 0;  // This is 0 if no treatment needs the conflict graph.
  std::uint64_t edges = 0;
  std::optional<GraphDrawing> drawing;
};

// Decides who is kept: an independent set of the conflict graph (rules R1 and R2, Theorem 5.1).
// `waiting` are active processes with no next event, which the plan may keep; the caller erases
// those that it does not.
StepPlan make_plan(const ErasableComputation& c, const NextEvents& next,
                   std::vector<Treatment> treatments, std::span<const ProcessId> waiting = {});

// Records that the plan keeps as many processes as Turán's theorem promises, if it has conflicts.
void require_turan(const StepPlan& plan, Reasoning& reasoning);

// Erases the contenders that the plan does not keep, and appends the next critical events of the
// rest. Promotes and returns the processes whose writes become visible. Raises `most_successes`, if
// it is given, to the number of comparisons that succeed on each ordered cell. Throws InputError if
// more than most_successes_of_cas2 would.
std::vector<ProcessId> append_next_events(ErasableComputation& c, const NextEvents& next,
                                          const StepPlan& plan,
                                          std::size_t* most_successes = nullptr);

}  // namespace adversary::erasing
