// Suggests smaller searches that might finish, after a search was cut short.
#pragma once

#include "lib/search/search.h"

namespace adversary::search {

struct Narrowing {
  std::string change;                   // "--passages 1"
  std::optional<std::uint64_t> states;  // It is set if a trial run of that search finished.
};

// Lists the smallest reductions first, up to one that finishes, then advice on the bounds reached.
std::vector<Narrowing> narrower_searches(const ProgramPtr& program, const Scope& scope,
                                         const Properties& properties, const Verdict& cut);

}  // namespace adversary::search
