// N processes and their shared memory, under one memory model.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <vector>

#include "lib/machine/event.h"
#include "lib/machine/process.h"

namespace adversary {

struct BufferedWrite {
  CellId cell{};
  Value value;
  std::uint32_t line = 0;  // For the commit's event; no part of the state.

  bool operator==(const BufferedWrite& other) const {
    return cell == other.cell && value == other.value;
  }
};

// Everything that belongs to one process.
struct Processor {
  ProcessState state;
  std::vector<BufferedWrite> buffer;  // Oldest first.
  bool invoked = false;               // Its poised write has begun.

  bool operator==(const Processor&) const = default;
};

struct CellState {
  Value value;
  std::optional<ProcessId> open_write;  // Whose nonatomic write is under way.

  bool operator==(const CellState&) const = default;
};

// The rules of the memory models: all of a move but the process's own advance(). `step` is its
// poised step, and `cell` the one that the move touches, if any. The move must have no refusal.
Event meet_memory(const Program& program, MemoryModel model, const Move& move, const Step& step,
                  Processor& own, CellState& cell);

// Whether the process advances with that event, and with what result.
constexpr bool advances(const Event& event) {
  return event.op != Op::commit && event.op != Op::invoke;
}
constexpr Value result_of(const Event& event) {
  return event.op == Op::write ? Value::nil() : event.value;
}

// Sparse: a process or a cell takes room only once it is used.
class Machine {
 public:
  Machine(ProgramPtr program, MemoryModel model) : program_(std::move(program)), model_(model) {}

  const Program& program() const { return *program_; }

  const ProcessState& state(ProcessId p) const { return processor(p).state; }
  Step poised(ProcessId p) const { return adversary::poised(*program_, p, state(p)); }
  Section section(ProcessId p) const { return adversary::section(*program_, state(p)); }
  Value value(CellId cell) const { return this->cell(cell).value; }  // Whatever is buffered.
  std::size_t buffered(ProcessId p) const { return processor(p).buffer.size(); }

  // Why the move cannot be made now; nothing if it can.
  std::optional<std::string> refusal(const Move& move) const;
  // Whether p's poised step reads a cell with an open write, and so may return any value.
  bool reads_open_cell(ProcessId p) const;
  // The cell that the move reads or writes, if any.
  std::optional<CellId> touched_by(const Move& move) const;

  // The move must have no refusal. A read of an open cell without a choice gets the new value.
  Event apply(const Move& move);
  Event step(ProcessId p) { return apply({p}); }

  // For a search, which loads the part of a state that a move depends on.
  const Processor& processor(ProcessId p) const { return find_or_start(p); }
  CellState cell(CellId cell) const;
  void set(ProcessId p, const Processor& processor) { find_or_start(p) = processor; }
  void set(CellId cell, const CellState& state);

  // The same process states, memory, buffers and open writes.
  bool operator==(const Machine& other) const;

 private:
  Processor& find_or_start(ProcessId p) const;

  ProgramPtr program_;
  MemoryModel model_;
  mutable absl::node_hash_map<ProcessId, Processor> processors_;
  absl::flat_hash_map<CellId, CellState> cells_;  // Only those that are not as at the start.
};

}  // namespace adversary
