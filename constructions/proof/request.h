// The options of a construction.
#pragma once

#include <array>
#include <vector>

#include "lib/base/budget.h"

namespace adversary {

enum class Tactics : std::uint8_t { greedy, paper };

inline constexpr std::array<std::string_view, 2> tactics_names = {"greedy", "paper"};
constexpr std::string_view name(Tactics tactics) {
  return tactics_names[static_cast<std::size_t>(tactics)];
}

// A construction takes either tactics and a number of rounds, or an order of the processes.
enum class ConstructionKind : std::uint8_t { rounds, order };

// The processes, in the order in which they are to enter.
using Order = std::vector<std::uint32_t>;

struct Request {
  Tactics tactics = Tactics::greedy;
  std::uint32_t rounds = 100;
  bool audit = false;  // Check the proof's invariants from their definitions.

  Order order;                           // If this is empty, the ids ascend.
  std::optional<std::uint64_t> shuffle;  // The seed of a random linearization.
  bool annotate = true;

  Budget budget;  // Steps that are later erased count against it too.
};

}  // namespace adversary
