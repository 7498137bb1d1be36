// What the constructions that go round by round are told, and why they end.
#pragma once

#include <array>
#include <optional>

#include "lib/execution/halt.h"
#include "lib/execution/witness.h"

namespace adversary {

enum class Tactics : std::uint8_t { greedy, paper };

inline constexpr std::array<std::string_view, 2> tactics_names = {"greedy", "paper"};
constexpr std::string_view name(Tactics tactics) {
  return tactics_names[static_cast<std::size_t>(tactics)];
}

struct RoundOptions {
  Tactics tactics = Tactics::greedy;
  std::uint32_t rounds = 100;
  bool audit = false;                      // Check the proof's invariants from their definitions.
  std::optional<std::uint64_t> max_steps;  // Erased steps count too.
  Progress progress;

  std::uint64_t step_limit(std::uint64_t n) const {
    return max_steps.value_or(20'000'000 + 512 * n);
  }
};

enum class Ending : std::uint8_t {
  last_process,    // Fewer than two are active.
  enough_events,   // The paper's own test for the end of the induction.
  costly_passage,  // Kim's Pr1: a process that was rolled forward paid the bound.
  round_limit,
  step_limit,
  finding,
};

constexpr std::string_view name(Ending ending) {
  constexpr std::array<std::string_view, 6> names = {
      "last-process", "enough-events", "costly-passage", "round-limit", "step-limit", "finding"};
  return names[static_cast<std::size_t>(ending)];
}

// Completes "The rounds ended because ...".
constexpr std::string_view reason(Ending ending) {
  constexpr std::array<std::string_view, 6> reasons = {
      "fewer than two processes are active",
      "the survivors have as many critical events as the proof asks for",
      "a process that was rolled forward paid the bound (Pr1)",
      "--rounds was reached; more rounds may force more",
      "a limit was reached",
      "the lock showed a fault"};
  return reasons[static_cast<std::size_t>(ending)];
}

// Keeping the most alive is a heuristic, and a theorem's guarantee comes from the printed tactics.
// So `greedy` plays both, and hands back the run that found a fault or else forced more.
template <typename Play>
auto best_of_tactics(Tactics tactics, Play play) {
  auto own = play(tactics);
  if (tactics == Tactics::paper || own.witness.outcome != Outcome::ok) return own;
  decltype(own) paper;
  try {
    paper = play(Tactics::paper);
  } catch (const CutShort&) {
    paper.ending = Ending::step_limit;
  }
  own.steps = paper.steps = own.steps + paper.steps;
  if (paper.ending == Ending::step_limit) {
    own.ending = Ending::step_limit;
    own.witness.outcome = Outcome::limit;
  }
  const bool better = paper.ending == Ending::finding || paper.forced() > own.forced();
  return better ? std::move(paper) : std::move(own);
}

}  // namespace adversary
