// One process on its own: the step function that everything else shares.
#pragma once

#include <absl/container/inlined_vector.h>

#include <optional>
#include <string>

#include "lib/language/program.h"

namespace adversary {

// A process between two steps, with its local work done. Canonical: it holds the live variables
// only, so two states with the same future are equal however they were reached.
struct ProcessState {
  std::uint32_t pc = 0;
  std::uint32_t coins_used = 0;                // Counted only if a seed fixes them.
  absl::InlinedVector<std::int64_t, 6> words;  // The values' numbers, then their kinds, packed.

  bool is_faulted() const { return pc >> 31 != 0; }
  bool operator==(const ProcessState&) const = default;

  template <typename H>
  friend H AbslHashValue(H hash, const ProcessState& state) {
    return H::combine(std::move(hash), state.pc, state.coins_used, state.words);
  }
};

// What a process will do next.
struct Step {
  Op op = Op::try_;
  std::uint32_t line = 0;  // Packed (source.h); 0 for a transition.
  CellId cell{};
  // What write, cas, tas and swap store; what fetch_add adds; φ's input; how a fixed coin falls.
  Value operand;
  Value expected;  // What cas and tas compare with; φ's number.

  std::optional<CellId> touched() const {
    return has_cell(op) ? std::optional(cell) : std::nullopt;
  }
};

struct Fault {
  Position position;
  std::string message;
};

// In the remainder, poised at `try`.
ProcessState initial_state(const Program& program, ProcessId p);
Step poised(const Program& program, ProcessId p, const ProcessState& state);
// Takes the poised step, which returned `result` (nil for a step that returns nothing), and does
// the local work after it. An algorithm error leaves the process poised at Op::fault. At a limit of
// the product, or an `assume` that fails, it throws CutShort, and leaves the state as it was.
void advance(const Program& program, ProcessId p, ProcessState& state, Value result);
// What a write or read-modify-write stores in a cell that holds `old`. Nothing for any other step,
// for a comparison that leaves the value as it is, and for a primitive that faults.
std::optional<Value> stored_by(const Program& program, const Step& step, Value old);

Section section(const Program& program, const ProcessState& state);
struct Operand;
// The operand must be live in that state.
Value value_in(const Program& program, ProcessId p, const ProcessState& state,
               const Operand& operand);
// Of the poised step.
Position position_of(const Program& program, const ProcessState& state);
// Whether it has taken its `exit`, and not yet its next `try`.
bool is_leaving(const Program& program, const ProcessState& state);
// Whether a step between these two states leaves the process as it was, or within the same `await`.
bool keeps_waiting(const Program& program, const ProcessState& before, const ProcessState& after);
// Whether it is in its entry section, beyond the lock's `doorway`.
bool is_past_doorway(const Program& program, const ProcessState& state);
// The process must be poised at Op::fault.
Fault fault_of(const Program& program, ProcessId p, const ProcessState& state);

}  // namespace adversary
