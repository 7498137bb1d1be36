// The input and the output of one induction step, under either tactics.
#pragma once

#include "constructions/erasing/plan.h"
#include "constructions/regular/construct.h"
#include "lib/verify/cases.h"

namespace adversary::regular {

struct InductionStep {
  ErasableComputation& computation;
  const ProgramPtr& program;
  Theorem theorem;
  CaseCounts* audited;  // This is null unless an audit was requested.
  const NextEvents& next;
  std::size_t active;    // The paper's n.
  std::uint32_t events;  // The paper's c: each active process's critical events, `try` included.
  Reasoning& reasoning;
};

// Applies the plan and rolls forward. Returns the most comparisons that succeeded on one ordered
// cell, or nothing if fewer than `must_keep` processes survive.
std::optional<std::size_t> play(const InductionStep& step, const StepPlan& plan,
                                std::size_t must_keep = 0);

struct StepSummary {
  Strategy strategy = Strategy::erase;
  std::size_t vertices = 0;
  std::uint64_t edges = 0;
  std::optional<GraphDrawing> drawing;
  std::size_t most_successes = 0;  // This many comparisons succeeded on one ordered cell.
  std::optional<std::size_t> promised;
  bool costly_passage = false;  // Whether Pr1 of Lemma 5.7 holds.
};

StepSummary lemma_5_7(const InductionStep& step);
StepSummary lemma_6_1(const InductionStep& step);
StepSummary greedy_step(const InductionStep& step);

}  // namespace adversary::regular
