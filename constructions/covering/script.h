// A computation in which every process does just what it does solo: who moves, and who invokes.
#pragma once

#include <optional>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary::covering {

struct Line {
  ProcessId process{};
  Op op = Op::try_;  // `invoke` opens the process's poised write, and is its last line.
  std::uint16_t segment = 0;
  CellId cell{};
};

using Script = std::vector<Line>;

// The moves on safe memory, in which a read of a covered cell returns what it returns solo. Nothing
// if some other read would return another value.
std::optional<std::vector<Move>> realize(const ProgramPtr& program, const Script& script);

// Keeps the two, and only such covering writers as they cannot do without. In the script the last
// event on a cell before a read must be an invocation or the reader's own write, if there is any.
Script cut_down(const ProgramPtr& program, const Script& script,
                const std::vector<ProcessId>& culprits);

}  // namespace adversary::covering
