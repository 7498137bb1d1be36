// Evaluates a lock's invariants in one state.
#pragma once

#include <functional>

#include "lib/machine/outcome.h"
#include "lib/machine/process.h"

namespace adversary {

// A breach is an invariant that is false, or an algorithm error in ghost code.
struct Breach {
  bool is_invariant = true;
  Fault fault;
  std::vector<std::string> readings;  // These are the values that it read, such as "Over[0] = 1".
};

constexpr Outcome outcome_of(const Breach& breach) {
  return breach.is_invariant ? Outcome::invariant_violated : Outcome::algorithm_error;
}

// Returns a sentence such as "It read A = 1 and p0@exit = true.", or "" if nothing was read.
std::string readings_in_words(const Breach& breach);

// Lets an invariant read a state: a cell's value, or a process's answer (see Code::answers).
struct StateView {
  std::function<Value(CellId)> cell;
  std::function<Value(ProcessId, std::uint32_t question)> ask;
};

std::size_t invariant_count(const Program& watched);
Value answer_to(const Program& watched, std::uint32_t question, ProcessId p,
                const ProcessState& state);
// An invariant whose value is undefined counts as false. This may throw CutShort.
std::optional<Breach> test_invariant(const Program& watched, std::size_t number,
                                     const StateView& view);

}  // namespace adversary
