// What a round of either tactics is given, and the move that both play.
#pragma once

#include "constructions/erasing/plan.h"
#include "constructions/regular/construct.h"
#include "lib/verify/cases.h"

namespace adversary::regular {

struct Induction {
  Computation& computation;
  const ProgramPtr& program;
  Theorem theorem;
  Cases* audited;  // Null without an audit.
  const NextEvents& next;
  std::size_t active;    // The paper's n.
  std::uint32_t events;  // The paper's c: each active process's critical events, `try` included.
};

// Plays the plan to the next regular computation; false if fewer than `must_keep` survive.
bool play(const Induction& step, const Plan& plan, std::size_t must_keep = 0);

// What a tactics reports of the move that it made.
struct Choice {
  Strategy strategy = Strategy::erase;
  std::size_t vertices = 0;
  std::uint64_t edges = 0;
  std::optional<ConflictGraph> drawing;
  std::optional<std::size_t> promised;
  bool costly_passage = false;  // Pr1 of Lemma 5.7.
};

Choice lemma_5_7(const Induction& step);
Choice lemma_6_1(const Induction& step);
Choice keep_most_alive(const Induction& step);

}  // namespace adversary::regular
