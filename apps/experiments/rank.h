// The rank of a fetch-and-φ primitive, by the definition in section 8.1 of Kim's dissertation.
#pragma once

#include "lib/base/budget.h"
#include "lib/language/program.h"

namespace adversary {

struct Rank {
  struct Invocation {
    ProcessId process{};
    Value input;
    Value returned;
    Value written;
  };

  std::string name;
  std::uint32_t rank = 0;  // With the module's inputs; others might give more.
  // The condition that fails beyond it, from 1 to 3; 0 if none did as far as was looked.
  int condition = 0;
  std::vector<Invocation> interleaving;  // A shortest in which it fails.
};

// The module is a name or a path, and has what the catalogue's `primitive` has. Throws InputError,
// or CutShort.
Rank rank_of(const std::string& module, const Configuration& configuration, std::uint32_t up_to,
             const Budget& budget);

}  // namespace adversary
