// A computation in which every process behaves as it does solo, given as the order of its steps.
#pragma once

#include <optional>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary::covering {

struct ScheduledStep {
  ProcessId process{};
  Op op = Op::try_;  // `invoke` begins the process's poised write, and is its last step.
  std::uint16_t segment = 0;
  CellId cell{};
};

using SoloSchedule = std::vector<ScheduledStep>;

// Returns the moves on safe memory, where a read of a covered cell returns its solo value. Returns
// nothing if a read of another cell would differ from the solo computation.
std::optional<std::vector<Move>> moves_of(const ProgramPtr& program, const SoloSchedule& schedule);

// Keeps the culprits and only the covering writers that they need. The last event on a cell before
// a read, if there is one, must be an invocation or the reader's own write.
SoloSchedule minimize(const ProgramPtr& program, const SoloSchedule& schedule,
                      const std::vector<ProcessId>& culprits);

}  // namespace adversary::covering
