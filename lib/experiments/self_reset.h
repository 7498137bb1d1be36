// Tests whether a fetch-and-φ primitive is self-resettable, by the definition in section 8.3 of
// Kim's dissertation.
#pragma once

#include "lib/base/budget.h"
#include "lib/experiments/invoker.h"

namespace adversary {

struct SelfReset {
  std::optional<bool> holds;  // This is about the module's inputs; others might do better.
  // If it does not hold, this is the condition that fails. 1: however many invocations there are,
  // only the first returns BOTTOM. 2: `beta` takes a lone invocation back to BOTTOM.
  int condition = 0;
  std::vector<Invocation> interleaving;  // This is a shortest one that violates the condition.
  std::string why_unknown;
};

// The module is as for rank_of(), with `beta()` or `beta(counter)` too. Inputs that do not repeat
// are followed for `up_to` invocations of each process. Throws InputError or CutShort.
SelfReset self_reset_of(const Source& module, const Configuration& configuration,
                        std::uint32_t up_to, const Budget& budget);

}  // namespace adversary
