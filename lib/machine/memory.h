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

// Whether open writes leave a value of the poised step, whose cell this is, to the adversary.
bool leaves_value_open(MemoryModel model, const Processor& own, const Step& step,
                       const CellState& cell);
// Only a regular register keeps them.
std::vector<Value> values_of_open_writes(const CellState& cell);

// Puts a write into the buffer, or serves a read from it. Returns the value, or nothing if the step
// must go to memory. It may throw CutShort.
std::optional<Value> use_buffer(MemoryModel model, const Step& step,
                                std::vector<BufferedWrite>& buffer);

// The write that a critical section is taken to make, to the data that the lock guards. It is no
// step: it joins the buffer at `exit`, and stays there for as long as the memory model allows. Only
// a process's latest such write matters, as it is the last to be stored.
class GuardedWrite {
 public:
  bool is_buffered() const { return place_ != 0; }
  // Follows an event of the process, after which it has `buffered` writes in its buffer.
  GuardedWrite after(MemoryModel model, const Event& event, std::size_t buffered) const;

  bool operator==(const GuardedWrite&) const = default;

 private:
  std::uint16_t place_ = 0;  // This is its place in its buffer, counted from 1.
};

// All of a move but the process's own advance(). `step` is its poised step, and `cell` the one that
// the move touches, if any. The move must have no refusal. It may throw CutShort.
Event access_memory(const Program& program, MemoryModel model, const Move& move, const Step& step,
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

// Makes the whole move, with the process's local work after it.
inline Event make_move(const Program& program, MemoryModel model, const Move& move,
                       const Step& step, Processor& own, CellState& cell) {
  Event event = access_memory(program, model, move, step, own, cell);
  if (!advances(event)) return event;
  const ProcessState before = own.state;
  advance(program, move.process, own.state, result_of(event));
  note_advance(program, before, own.state, event);
  return event;
}

}  // namespace adversary
