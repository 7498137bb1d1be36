// The invariant of Burns and Lynch's covering argument, checked on a replay.
#pragma once

#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/cases.h"

namespace adversary {

struct HidingAudit {
  AuditViolation violation;
  CaseCounts cases;
};

// Checks on atomic memory that the active processes are poised to write different cells, and that
// without their passages the others take the same steps and leave the same memory.
HidingAudit check_hidden(const ProgramPtr& program, const std::vector<Move>& moves);

}  // namespace adversary
