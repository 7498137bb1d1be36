// Kim's adversary for nonatomic registers (sections 7.2 and 7.3): covering with invocation events.
#pragma once

#include <vector>

#include "constructions/erasing/run_record.h"
#include "constructions/erasing/snapshot.h"
#include "constructions/proof/reasoning.h"
#include "constructions/proof/scope.h"

namespace adversary::covering {

using namespace erasing;

inline constexpr TheoremScope scope{LockClass::read_write, Cost::distinct};

enum class Strategy : std::uint8_t { readers, erasing, covering };

constexpr std::string_view name(Strategy strategy) {
  constexpr std::array<std::string_view, 3> names = {"readers", "erasing", "covering"};
  return names[static_cast<std::size_t>(strategy)];
}

// The first three are in the order of Strategy.
inline constexpr std::array<ProofCase, 4> proof_cases = {
    {{"readers", "The processes read a new cell, and each gets what it would get alone."},
     {"erasing", "Few processes write each cell, so those whose write would be seen are erased."},
     {"covering",
      "Many processes write one cell. Some are stalled there, and their open writes hide the "
      "others."},
     {"chain-erasing",
      "A stalled writer would be seen, so it is erased, and with it any process that then lacks "
      "cover.",
      true}}};

// One induction step: each survivor runs its next solo segment.
struct Round {
  std::size_t active = 0;  // They are counted before the round.
  Strategy strategy = Strategy::readers;
  std::size_t erased = 0;        // This counts active processes only.
  std::size_t chain_erased = 0;  // This counts erased covering writers.
  std::size_t chained = 0;       // These active writers were erased because a rank reached c.
  std::size_t exchanged = 0;
  std::size_t stalled = 0;  // These became covering writers.
  std::size_t invocations = 0;
  std::uint64_t edges = 0;  // This is the sum over both conflict graphs.
  std::size_t survivors = 0;
  std::optional<std::size_t> promised;  // Only the paper's tactics promise survivors.
  std::optional<StageSnapshot> snapshot;
  Reasoning reasoning;
};

struct Result : RunRecord {
  std::vector<Round> rounds;
  std::uint64_t distinct = 0;  // The victim accesses this many cells before it enters.

  std::uint64_t forced() const { return distinct; }
};

// The paper's c is ⌈log₂ N⌉ unless given; a smaller one reaches its cases with fewer processes.
// Throws InputError if the lock is outside the theorem's class.
Result construct(const ProgramPtr& program, const Request& options = {},
                 std::optional<std::uint32_t> c = std::nullopt);

}  // namespace adversary::covering
