// Holds the state of N processes and their shared memory, under one memory model.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include "lib/machine/moves.h"

namespace adversary {

// The state is sparse: a process or a cell takes space only once it is used.
class Machine {
 public:
  Machine(ProgramPtr program, MemoryModel model);

  const Program& program() const { return *program_; }
  MemoryModel model() const { return model_; }

  const ProcessState& state(ProcessId p) const { return processor(p).state; }
  Step poised(ProcessId p) const { return adversary::poised(*program_, p, state(p)); }
  Section section(ProcessId p) const { return adversary::section(*program_, state(p)); }
  Value value(CellId cell) const { return this->cell(cell).value; }  // It ignores buffers.
  std::size_t buffered(ProcessId p) const { return processor(p).buffer.size(); }

  // Returns why the move is not enabled, or nothing if it is.
  std::optional<std::string> refusal(const Move& move) const;
  // A step on a ghost cell is atomic in every model, and counts as part of the preceding step.
  bool is_at_ghost(ProcessId p) const { return is_ghost(poised(p)); }
  // Returns the values among which the adversary chooses for p's poised step.
  Choices choices(ProcessId p) const;
  // If p's poised step waits for the store buffer, this returns the commit that must come next.
  std::optional<Move> awaited_commit(ProcessId p) const;
  std::optional<CellId> touched_by(const Move& move) const;

  // The move must be enabled. If it has no choice, a read returns the value in the cell.
  Event apply(const Move& move);
  Event step(ProcessId p) { return apply({p}); }

  // These let a search load just the part of a state that a move depends on.
  const Processor& processor(ProcessId p) const { return find_or_start(p); }
  // Returns the processes that have been accessed. All others are in their initial state.
  const auto& processors() const { return processors_; }
  CellState cell(CellId cell) const;
  void set(ProcessId p, const Processor& processor) { find_or_start(p) = processor; }
  void set(CellId cell, const CellState& state);

  bool operator==(const Machine& other) const;

 private:
  // Caches the last lookup. A copy starts empty, since the pointer leads into the original machine.
  struct LookupCache {
    LookupCache() = default;
    LookupCache(const LookupCache& /*other*/) {}
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): emptying a cache is always safe.
    LookupCache& operator=(const LookupCache& /*other*/) {
      processor = nullptr;
      return *this;
    }

    ProcessId process{};
    Processor* processor = nullptr;
  };

  Processor& find_or_start(ProcessId p) const {
    return cached_.process == p && cached_.processor != nullptr ? *cached_.processor : look_up(p);
  }
  Processor& look_up(ProcessId p) const;
  bool is_ghost(const Step& step) const {
    return has_ghosts_ && has_cell(step.op) && program_->is_ghost(step.cell);
  }

  ProgramPtr program_;
  MemoryModel model_;
  bool has_ghosts_;
  mutable absl::node_hash_map<ProcessId, Processor> processors_;
  mutable LookupCache cached_;
  absl::flat_hash_map<CellId, CellState> cells_;  // It omits cells in their initial state.
};

}  // namespace adversary
