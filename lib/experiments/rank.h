// The rank of a fetch-and-φ primitive, by the definition in section 8.1 of Kim's dissertation.
#pragma once

#include "lib/base/budget.h"
#include "lib/experiments/invoker.h"

namespace adversary {

struct Rank {
  std::string name;
  std::uint32_t rank = 0;  // This holds for the module's inputs; others might give more.
  // The condition of the definition (1 to 3) that rules out a higher rank, or 0 if none was found.
  int condition = 0;
  std::vector<Invocation> interleaving;  // This is a shortest one that violates the condition.
};

// The module must define what the catalogue's `primitive` does. Throws
// InputError or CutShort.
Rank rank_of(const Source& source, const Configuration& configuration, std::uint32_t up_to,
             const Budget& budget);

}  // namespace adversary
