// The rules of the memory models. notes/memory.md has them in words.
#pragma once

#include <optional>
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
  // Oldest first. Under PSO only the order on each cell matters, so there it is sorted by cell.
  std::vector<BufferedWrite> buffer;
  bool invoked = false;        // Its poised write has begun,
  bool awaits_effect = false;  // and, on a regular register, has yet to take effect.

  bool operator==(const Processor&) const = default;
};

struct CellState {
  Value value;
  // What the model must know of the open writes, in a form of its own; 0 if there is none.
  std::uint64_t open = 0;

  bool operator==(const CellState&) const = default;
};

// Whether the buffered write at this place may be the next to be stored.
bool can_commit(MemoryModel model, const Processor& own, std::size_t place);

// Whether the poised step, whose cell this is, leaves a value to the scheduler.
bool offers_choice(MemoryModel model, const Step& step, const Processor& own,
                   const CellState& cell);
// If so, the values to choose from; nothing if that is the cell's whole type.
std::optional<std::vector<Value>> few_choices(MemoryModel model, const CellState& cell);
bool is_on_offer(const Domain& domain, MemoryModel model, const CellState& cell, Value choice);

// All of a move but the process's own advance(). `step` is its poised step, and `cell` the one that
// the move touches, if any. The move must have no refusal. It may throw CutShort.
Event meet_memory(const Program& program, MemoryModel model, const Move& move, const Step& step,
                  Processor& own, CellState& cell);

// Whether the process advances with that event, and with what result.
constexpr bool advances(const Event& event) {
  return event.op != Op::commit && event.op != Op::invoke && event.op != Op::effect;
}
constexpr Value result_of(const Event& event) {
  return event.op == Op::write || event.op == Op::respond ? Value::nil() : event.value;
}
constexpr bool may_change_cell(const Event& event) {
  return event.stored || continues_write(event.op);
}

inline void note_advance(const Program& program, const ProcessState& before,
                         const ProcessState& after, Event& event) {
  event.changed_state = before != after;
  event.waits = !event.changed_state || keeps_waiting(program, before, after);
}

}  // namespace adversary
