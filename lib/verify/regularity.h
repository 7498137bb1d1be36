// Kim's conditions RF1-RF5 (section 5.2.1), checked on a replay from the initial state.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/verify/cases.h"

namespace adversary {

struct Regularity {
  AuditViolation violation;
  std::map<ProcessId, std::uint64_t> critical;  // Transitions are not counted.
  CaseCounts cases;
};

// Checks that the finished processes and `promoted` are a valid roll-forward set of the computation
// with this schedule. If nobody is promoted, that means that the computation is regular.
Regularity check_regularity(const ProgramPtr& program, const std::vector<ProcessId>& schedule,
                            const std::set<ProcessId>& promoted = {});

}  // namespace adversary
