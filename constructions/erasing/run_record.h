// The result of a proof that goes round by round, and the reason why it ended.
#pragma once

#include <array>
#include <optional>

#include "constructions/proof/request.h"
#include "lib/verify/cases.h"
#include "lib/witness/witness.h"

namespace adversary::erasing {

enum class EndReason : std::uint8_t {
  last_process,    // Fewer than two are active.
  enough_events,   // The paper's condition for ending the induction holds.
  costly_passage,  // Kim's Pr1: a process that was rolled forward paid the bound.
  round_limit,
  step_limit,
  finding,
  all_placed,  // Every process has had its round.
};

constexpr std::string_view name(EndReason ending) {
  constexpr std::array<std::string_view, 7> names = {
      "last-process", "enough-events", "costly-passage", "round-limit",
      "step-limit",   "finding",       "all-placed"};
  return names[static_cast<std::size_t>(ending)];
}

// Each proof derives its result from this and adds its own rounds.
struct RunRecord {
  // Stages are numbered from 0 as they are played. The witness may end before the last ones.
  struct StageStart {
    std::size_t stage = 0;
    std::size_t before = 0;  // This is the index of the stage's first move.
  };

  Witness witness;  // It has no annotations yet.
  std::vector<StageStart> stage_starts;
  std::optional<ProcessId> survivor;  // It finished alone, in an extra last stage.
  EndReason ending = EndReason::last_process;
  Tactics tactics = Tactics::greedy;  // A request for `greedy` may return the run of `paper`.
  bool capped = false;                // Whether --rounds ended the run of either tactics.
  CaseCounts audited;
  std::uint64_t steps = 0;  // Erased steps count too.
};

// The step limit applies to each tactics' run separately.
inline Budget budget_for(const Request& request, const Program& program) {
  return request.budget.or_steps(20'000'000 + std::uint64_t{512} * program.n());
}

// Keeping the most processes active is only a heuristic, and the theorem's guarantee holds for the
// paper's tactics. So `greedy` plays both, and returns the run that found a fault or forced more.
template <typename Play>
auto best_of_tactics(Tactics tactics, Play play) {
  auto own = play(tactics);
  own.capped = own.ending == EndReason::round_limit;
  if (tactics == Tactics::paper || own.witness.outcome != Outcome::ok) return own;
  decltype(own) paper;
  try {
    paper = play(Tactics::paper);
  } catch (const CutShort&) {
    paper.ending = EndReason::step_limit;
  }
  own.capped = paper.capped = own.capped || paper.ending == EndReason::round_limit;
  own.steps = paper.steps = own.steps + paper.steps;
  if (paper.ending == EndReason::step_limit) {
    own.ending = EndReason::step_limit;
    own.witness.outcome = Outcome::limit;
  }
  const bool better = paper.ending == EndReason::finding || paper.forced() > own.forced();
  return better ? std::move(paper) : std::move(own);
}

}  // namespace adversary::erasing
