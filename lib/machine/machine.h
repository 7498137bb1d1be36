// N processes and their shared memory, under one memory model.
#pragma once

#include "lib/machine/event.h"
#include "lib/machine/process.h"

namespace adversary {

class Machine {
 public:
  Machine(ProgramPtr program, MemoryModel model);

  const Program& program() const;
  MemoryModel model() const;
  const ProcessState& state(ProcessId p) const;
  Step poised(ProcessId p) const;
  Value value(CellId cell) const;  // In memory, whatever is buffered.
  std::size_t buffered(ProcessId p) const;

  // Why the move cannot be made now; nothing if it can.
  std::optional<std::string> refusal(const Move& move) const;
  // The move must have no refusal.
  Event apply(const Move& move);
  Event step(ProcessId p) { return apply({p}); }

  // The same process states, memory, buffers and open writes.
  bool operator==(const Machine& other) const;
};

}  // namespace adversary
