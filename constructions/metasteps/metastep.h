// Fan and Lynch's metasteps (Definition 5.1) and the order on them.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "lib/language/op.h"
#include "lib/language/value.h"

namespace adversary::metasteps {

// An index into Construction::metasteps.
using MetastepId = std::uint32_t;
inline constexpr MetastepId no_metastep = std::numeric_limits<MetastepId>::max();

// A step that a later process adds to a write metastep: a write that the winner's overwrites at
// once, or a read of the winner's value.
struct JoinedStep {
  ProcessId process{};
  MetastepId previous = no_metastep;  // The process's metastep before this one.
  Op op = Op::read;

  bool operator==(const JoinedStep&) const = default;
};

struct Metastep {
  Op op = Op::try_;                   // A read, a write or a transition (a critical metastep).
  bool is_preread = false;            // Some write metastep lists it in `prereads`.
  ProcessId owner{};                  // It created the metastep, and wins if that is a write.
  MetastepId previous = no_metastep;  // The owner's metastep before this one.
  CellId cell{};
  std::vector<JoinedStep> joined_steps;
  std::vector<MetastepId> prereads;

  bool operator==(const Metastep&) const = default;
};

// The partial order is the transitive closure of these edges. One may be visited more than once.
template <typename Visit>
void for_each_predecessor(const Metastep& metastep, Visit visit) {
  if (metastep.previous != no_metastep) visit(metastep.previous);
  for (const JoinedStep& joined : metastep.joined_steps) visit(joined.previous);
  for (const MetastepId preread : metastep.prereads) visit(preread);
}

}  // namespace adversary::metasteps
