// Kim's conditions RF1-RF5 (section 5.2.1), checked on a replay from the initial state.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lib/language/program.h"
#include "lib/verify/cases.h"

namespace adversary {

struct Regularity {
  std::optional<std::string> violation;         // Starts with the condition's name.
  std::map<ProcessId, std::uint64_t> critical;  // By participant, without the transitions.
  Cases cases;
};

// Whether the finished processes and `promoted` are a valid roll-forward set of the computation in
// which the processes step in this order. With nobody promoted: whether it is regular.
Regularity check_regularity(const ProgramPtr& program, const std::vector<ProcessId>& schedule,
                            const std::set<ProcessId>& promoted = {});

}  // namespace adversary
