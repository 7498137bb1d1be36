// Kim's adversary for nonatomic registers (sections 7.2 and 7.3): covering with invocation events.
#pragma once

#include <vector>

#include "constructions/erasing/course.h"
#include "constructions/erasing/scene.h"
#include "constructions/proof/terms.h"

namespace adversary::covering {

using namespace erasing;

inline constexpr Terms terms{LockClass::read_write, Cost::distinct};

enum class Strategy : std::uint8_t { readers, erasing, covering };

constexpr std::string_view name(Strategy strategy) {
  constexpr std::array<std::string_view, 3> names = {"readers", "erasing", "covering"};
  return names[static_cast<std::size_t>(strategy)];
}

// One induction step: each survivor runs its next solo segment.
struct Round {
  std::size_t active = 0;  // Before the round.
  Strategy strategy = Strategy::readers;
  std::size_t erased = 0;        // Active ones.
  std::size_t chain_erased = 0;  // Covering writers.
  std::size_t chained = 0;       // Active writers that followed them, as a rank reached c.
  std::size_t exchanged = 0;
  std::size_t stalled = 0;  // New covering writers.
  std::size_t invocations = 0;
  std::uint64_t edges = 0;  // Of both conflict graphs.
  std::size_t survivors = 0;
  std::optional<std::size_t> promised;  // Under the paper's tactics.
  std::optional<Scene> scene;
};

struct Result : Course {
  std::vector<Round> rounds;
  std::uint64_t distinct = 0;  // Cells that the victim accesses before it enters.

  std::uint64_t forced() const { return distinct; }
};

// The paper's c is ⌈log₂ N⌉ unless given; a smaller one reaches its cases with fewer processes.
// Throws InputError if the lock is outside the theorem's class.
Result construct(const ProgramPtr& program, const Request& options = {},
                 std::optional<std::uint32_t> c = std::nullopt);

}  // namespace adversary::covering
