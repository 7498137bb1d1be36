// Kim's erasing and roll-forward adversaries: chapter 5 (`rmr`) and chapter 6 (`adaptive`).
#pragma once

#include <string>
#include <vector>

#include "lib/execution/witness.h"

namespace adversary::regular {

enum class Theorem : std::uint8_t { rmr, adaptive };
enum class Tactics : std::uint8_t { greedy, paper };

constexpr std::string_view name(Theorem theorem) {
  return theorem == Theorem::rmr ? "rmr" : "adaptive";
}
constexpr std::string_view name(Tactics tactics) {
  return tactics == Tactics::greedy ? "greedy" : "paper";
}

constexpr std::uint64_t default_max_steps(std::uint64_t n) { return 20'000'000 + 512 * n; }

struct Options {
  Theorem theorem = Theorem::rmr;
  Tactics tactics = Tactics::greedy;
  std::uint32_t rounds = 100;
  bool audit = false;                      // Check RF1-RF5 after every round.
  std::optional<std::uint64_t> max_steps;  // Erased steps count too.
  Progress progress;
};

enum class Strategy : std::uint8_t { erase, roll_forward };

constexpr std::string_view name(Strategy strategy) {
  return strategy == Strategy::erase ? "erase" : "roll-forward";
}

// One induction step: each survivor gains one critical event.
struct Round {
  std::size_t active = 0;  // Before the round.
  Strategy strategy = Strategy::erase;
  std::size_t erased = 0;
  std::size_t rolled_forward = 0;
  std::size_t vertices = 0;  // Of the conflict graph.
  std::uint64_t edges = 0;
  std::size_t survivors = 0;
  // The survivors that the lemma promises (Pr2); nothing where its premise fails or Pr1 holds.
  std::optional<std::size_t> promised;
};

enum class Ending : std::uint8_t {
  last_process,    // Fewer than two are active.
  enough_events,   // Figure 5.9's test: j > log n - 1.
  costly_passage,  // Pr1: a process that was rolled forward paid the bound.
  round_limit,
  step_limit,
  finding,
};

struct Result {
  Witness witness;
  std::vector<Round> rounds;
  Ending ending = Ending::last_process;
  Tactics tactics = Tactics::greedy;  // Whose run this is: greedy keeps paper's, if that is better.
  std::uint64_t critical = 0;         // The victim's, by the construction's own count.
};

// Throws InputError if the lock is outside the theorem's class.
Result construct(const ProgramPtr& program, const Options& options);

}  // namespace adversary::regular
