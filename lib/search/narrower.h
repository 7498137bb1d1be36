// What might finish, where a search was cut short.
#pragma once

#include "lib/search/search.h"

namespace adversary::search {

struct Narrowing {
  std::string change;                   // "--passages 1"
  std::optional<std::uint64_t> states;  // If a short search shows that it finishes.
};

// The mildest first, up to one that is known to finish; then whatever else suits the bounds.
std::vector<Narrowing> narrower_searches(const ProgramPtr& program, const Scope& scope,
                                         const Properties& properties, const Verdict& cut);

}  // namespace adversary::search
