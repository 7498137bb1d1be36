// Runs one passage of one process alone, from the initial state.
#pragma once

#include <functional>

#include "lib/machine/machine.h"

namespace adversary {

// Reports each event, and commits writes at once. Returns false if the process faults, flips an
// unseeded coin, hits an implementation limit, repeats a state, or exceeds 2^20 + 64 N steps.
bool run_solo(const ProgramPtr& program, MemoryModel model, ProcessId p,
              const std::function<void(const Event&)>& observe);

}  // namespace adversary
