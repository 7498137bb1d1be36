// One passage of one process, with nobody else there.
#pragma once

#include <functional>

#include "lib/machine/machine.h"

namespace adversary {

// Reports each event; writes are committed at once. False if the process faults, needs a coin that
// no seed fixes, meets a limit of the product, comes back to an earlier state, or is not done after
// 2^20 + 64 N steps.
bool run_solo(const ProgramPtr& program, MemoryModel model, ProcessId p,
              const std::function<void(const Event&)>& observe);

}  // namespace adversary
