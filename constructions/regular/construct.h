// Kim's erasing and roll-forward adversaries: chapter 5 (`rmr`) and chapter 6 (`adaptive`).
#pragma once

#include <vector>

#include "constructions/erasing/run_record.h"
#include "constructions/erasing/snapshot.h"
#include "constructions/proof/reasoning.h"
#include "constructions/proof/scope.h"

namespace adversary::regular {

using namespace erasing;

enum class Theorem : std::uint8_t { rmr, adaptive };

// Section 5.5 extends only the first to cas2. Theorem 6.1 needs at most two to finish in a round.
constexpr TheoremScope scope_of(Theorem theorem) {
  return {theorem == Theorem::rmr ? LockClass::with_cas2 : LockClass::with_comparisons,
          Cost::critical};
}

constexpr std::string_view name(Theorem theorem) {
  return theorem == Theorem::rmr ? "rmr" : "adaptive";
}

enum class Strategy : std::uint8_t { erase, roll_forward };

constexpr std::string_view name(Strategy strategy) {
  return strategy == Strategy::erase ? "erase" : "roll-forward";
}

inline constexpr ProofCase erasing_case{
    "erasing", "The round rolls nobody forward: whoever would meet another process is erased."};
inline constexpr ProofCase pruning_case{"pruning",
                                        "The conflict graph has edges, and only an independent set "
                                        "of it survives, by Turán's theorem."};
inline constexpr ProofCase rolling_case{
    "roll-forward",
    "Many processes go to one cell. They all take that step, and those whose write is seen run to "
    "the end of their passages."};
inline constexpr ProofCase eviction_case{"eviction",
                                         "A process that is rolled forward comes to a cell of an "
                                         "active process, which is erased to make way."};
inline constexpr ProofCase costly_case{
    "costly-passage", "A process that was rolled forward paid the whole bound itself (Pr1).", true};
inline constexpr ProofCase cas2_case{
    "several-successes",
    "A cas2 can succeed after another has. Two or three succeed on one cell, and each of those is "
    "rolled forward, before all the rest fail."};
inline constexpr std::array rmr_cases = {erasing_case, pruning_case, rolling_case, eviction_case,
                                         costly_case};
inline constexpr std::array rmr_cases_with_cas2 = {erasing_case, pruning_case,  rolling_case,
                                                   cas2_case,    eviction_case, costly_case};
inline constexpr std::array adaptive_cases = {erasing_case, pruning_case, rolling_case,
                                              eviction_case};

// One induction step: each survivor gains one critical event.
struct Round {
  std::size_t active = 0;  // They are counted before the round.
  Strategy strategy = Strategy::erase;
  std::size_t erased = 0;
  std::size_t rolled_forward = 0;
  std::size_t vertices = 0;  // The vertices and edges are those of the conflict graph.
  std::uint64_t edges = 0;
  std::size_t survivors = 0;
  // The lemma promises this many survivors (Pr2), unless its premise fails or Pr1 holds.
  std::optional<std::size_t> promised;
  AccessSummary accesses;
  std::optional<StageSnapshot> snapshot;
  Reasoning reasoning;
};

struct Result : RunRecord {
  Theorem theorem = Theorem::rmr;
  std::vector<Round> rounds;
  std::uint64_t critical = 0;  // The construction counted this many critical events of the victim.

  std::uint64_t forced() const { return critical; }
};

// Throws InputError if the lock is outside the theorem's class. For a cas2 that exchanges two
// values which are not constants, that shows only when several processes are poised at it.
Result construct(const ProgramPtr& program, Theorem theorem, const Request& options = {});

}  // namespace adversary::regular
