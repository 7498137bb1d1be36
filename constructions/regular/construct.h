// Kim's erasing and roll-forward adversaries: chapter 5 (`rmr`) and chapter 6 (`adaptive`).
#pragma once

#include <vector>

#include "constructions/erasing/run_record.h"
#include "constructions/erasing/snapshot.h"
#include "constructions/proof/scope.h"

namespace adversary::regular {

using namespace erasing;

inline constexpr TheoremScope scope{LockClass::with_comparisons, Cost::critical};

enum class Theorem : std::uint8_t { rmr, adaptive };

constexpr std::string_view name(Theorem theorem) {
  return theorem == Theorem::rmr ? "rmr" : "adaptive";
}

enum class Strategy : std::uint8_t { erase, roll_forward };

constexpr std::string_view name(Strategy strategy) {
  return strategy == Strategy::erase ? "erase" : "roll-forward";
}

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
};

struct Result : RunRecord {
  Theorem theorem = Theorem::rmr;
  std::vector<Round> rounds;
  std::uint64_t critical = 0;  // The construction counted this many critical events of the victim.

  std::uint64_t forced() const { return critical; }
};

// Throws InputError if the lock is outside the theorem's class.
Result construct(const ProgramPtr& program, Theorem theorem, const Request& options = {});

}  // namespace adversary::regular
