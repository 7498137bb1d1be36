// Ben-Baruch and Hendler's Definitions 1 to 4, checked on a replay under `tso-coalescing`.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/cases.h"

namespace adversary {

enum class Conditions : std::uint8_t {
  regular,       // IN1-IN5.
  semi_regular,  // IN1-IN4, and active processes commit to a cell in the order of their ids.
};

struct Invisibility {
  struct Participant {
    std::set<ProcessId> aware_of;  // This includes the process itself.
    std::uint64_t critical = 0;
    std::uint64_t fences = 0;  // Only completed fences count.
    std::uint64_t comparisons = 0;
    bool finished = false;
  };

  AuditViolation violation;
  std::map<ProcessId, Participant> participants;
  CaseCounts cases;
};

// Checks that the active processes other than `exposed` meet the conditions.
Invisibility check_invisibility(const ProgramPtr& program, const std::vector<Move>& moves,
                                Conditions conditions,
                                std::optional<ProcessId> exposed = std::nullopt);

}  // namespace adversary
