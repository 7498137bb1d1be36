// Reads the inputs of a fetch-and-φ primitive from its module, by compiling a lock that invokes it.
#pragma once

#include "lib/machine/process.h"

namespace adversary {

struct Invocation {
  ProcessId process{};
  Value input;
  Value returned;
  Value written;
};

// This is the sequence of one process's inputs, until it repeats or is long enough.
struct InputSequence {
  std::vector<Step> steps;
  std::size_t starts = 0;      // The process may start at any index below this (Kim's a_p).
  std::size_t after_last = 0;  // The sequence continues at this index after its end.
  bool repeats = false;        // If it does not, it was cut off.

  std::size_t after(std::size_t at) const { return at + 1 < steps.size() ? at + 1 : after_last; }
};

struct Invoker {
  ProgramPtr program;
  Value bottom;
  std::vector<InputSequence> inputs;  // There is one for each process.
};

// `calls` are calls of the module's functions, such as "alpha(counter)". Each process takes their
// values as its inputs, in turn, and then moves its counter on; it does so at least `rounds` times,
// unless the counter repeats. Throws InputError.
Invoker invoker_of(const Source& module, const Configuration& configuration,
                   const std::vector<std::string>& calls, std::uint32_t rounds);

}  // namespace adversary
