// N processes and their shared memory, under one memory model.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <vector>

#include "lib/machine/moves.h"

namespace adversary {

// Sparse: a process or a cell takes room only once it is used.
class Machine {
 public:
  Machine(ProgramPtr program, MemoryModel model);

  const Program& program() const { return *program_; }
  MemoryModel model() const { return model_; }

  const ProcessState& state(ProcessId p) const { return processor(p).state; }
  Step poised(ProcessId p) const { return adversary::poised(*program_, p, state(p)); }
  Section section(ProcessId p) const { return adversary::section(*program_, state(p)); }
  Value value(CellId cell) const { return this->cell(cell).value; }  // Whatever is buffered.
  std::size_t buffered(ProcessId p) const { return processor(p).buffer.size(); }

  // Why the move cannot be made now; nothing if it can.
  std::optional<std::string> refusal(const Move& move) const;
  // Only in a watched lock. Such a step is atomic in every model, and belongs to the one before it.
  bool is_at_ghost(ProcessId p) const { return is_ghost(poised(p)); }
  // The values among which the adversary chooses for p's poised step.
  Choices choices(ProcessId p) const;
  // The commit that p must make next for its poised step to become enabled, if that waits.
  std::optional<Move> awaited_commit(ProcessId p) const;
  // The cell that the move reads or writes, if any.
  std::optional<CellId> touched_by(const Move& move) const;

  // The move must have no refusal. Without a choice, a read gets what the cell holds.
  Event apply(const Move& move);
  Event step(ProcessId p) { return apply({p}); }

  // For a search, which loads the part of a state that a move depends on.
  const Processor& processor(ProcessId p) const { return find_or_start(p); }
  // Those that have been looked at. All others are as at the start.
  const auto& processors() const { return processors_; }
  CellState cell(CellId cell) const;
  void set(ProcessId p, const Processor& processor) { find_or_start(p) = processor; }
  void set(CellId cell, const CellState& state);

  // The same process states, memory, buffers and open writes.
  bool operator==(const Machine& other) const;

 private:
  // The processor that was looked up last. A copy of the machine must find its own.
  struct Latest {
    Latest() = default;
    Latest(const Latest& /*other*/) {}
    Latest& operator=(const Latest& /*other*/) {  // NOLINT(bugprone-unhandled-self-assignment)
      processor = nullptr;
      return *this;
    }

    ProcessId process{};
    Processor* processor = nullptr;
  };

  Processor& find_or_start(ProcessId p) const {
    return latest_.process == p && latest_.processor != nullptr ? *latest_.processor : look_up(p);
  }
  Processor& look_up(ProcessId p) const;
  bool is_ghost(const Step& step) const {
    return has_ghosts_ && has_cell(step.op) && program_->is_ghost(step.cell);
  }

  ProgramPtr program_;
  MemoryModel model_;
  bool has_ghosts_;
  mutable absl::node_hash_map<ProcessId, Processor> processors_;
  mutable Latest latest_;
  absl::flat_hash_map<CellId, CellState> cells_;  // Only those that are not as at the start.
};

}  // namespace adversary
