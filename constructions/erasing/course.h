// How a proof that goes round by round went, and why it ended.
#pragma once

#include <array>
#include <optional>

#include "constructions/proof/request.h"
#include "lib/verify/cases.h"
#include "lib/witness/witness.h"

namespace adversary::erasing {

enum class Ending : std::uint8_t {
  last_process,    // Fewer than two are active.
  enough_events,   // The paper's own test for the end of the induction.
  costly_passage,  // Kim's Pr1: a process that was rolled forward paid the bound.
  round_limit,
  step_limit,
  finding,
  all_placed,  // Every process has had its round.
};

constexpr std::string_view name(Ending ending) {
  constexpr std::array<std::string_view, 7> names = {
      "last-process", "enough-events", "costly-passage", "round-limit",
      "step-limit",   "finding",       "all-placed"};
  return names[static_cast<std::size_t>(ending)];
}

// Each proof's result is this, and its own rounds.
struct Course {
  // Stages count from 0, in the order of their playing. The witness may end before some.
  struct Placement {
    std::size_t stage = 0;
    std::size_t before = 0;  // The move.
  };

  Witness witness;  // Not yet annotated.
  std::vector<Placement> placements;
  std::optional<ProcessId> survivor;  // It finished alone, in a stage after all others.
  Ending ending = Ending::last_process;
  Tactics tactics = Tactics::greedy;  // Whose run this is: greedy keeps paper's, if that is better.
  bool capped = false;                // --rounds ended this run or the other.
  Cases audited;
  std::uint64_t steps = 0;  // All that were made, erased or not.
};

// For one tactics.
inline Budget budget_for(const Request& request, const Program& program) {
  return request.budget.or_steps(20'000'000 + std::uint64_t{512} * program.n());
}

// Keeping the most alive is a heuristic, and a theorem's guarantee comes from the printed tactics.
// So `greedy` plays both, and hands back the run that found a fault or else forced more.
template <typename Play>
auto best_of_tactics(Tactics tactics, Play play) {
  auto own = play(tactics);
  own.capped = own.ending == Ending::round_limit;
  if (tactics == Tactics::paper || own.witness.outcome != Outcome::ok) return own;
  decltype(own) paper;
  try {
    paper = play(Tactics::paper);
  } catch (const CutShort&) {
    paper.ending = Ending::step_limit;
  }
  own.capped = paper.capped = own.capped || paper.ending == Ending::round_limit;
  own.steps = paper.steps = own.steps + paper.steps;
  if (paper.ending == Ending::step_limit) {
    own.ending = Ending::step_limit;
    own.witness.outcome = Outcome::limit;
  }
  const bool better = paper.ending == Ending::finding || paper.forced() > own.forced();
  return better ? std::move(paper) : std::move(own);
}

}  // namespace adversary::erasing
