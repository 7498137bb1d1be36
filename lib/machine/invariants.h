// Whether an invariant holds in one state.
#pragma once

#include <functional>

#include "lib/machine/outcome.h"
#include "lib/machine/process.h"

namespace adversary {

// An invariant that is false, or an algorithm error in ghost code.
struct Breach {
  bool is_invariant = true;
  Fault fault;
  std::vector<std::string> readings;  // What it had read, each as in "Over[0] = 1".
};

constexpr Outcome outcome_of(const Breach& breach) {
  return breach.is_invariant ? Outcome::invariant_violated : Outcome::algorithm_error;
}

// "It read A = 1 and p0@exit = true.", or nothing if it read nothing.
std::string readings_in_words(const Breach& breach);

// A state of a watched lock, as an invariant sees it.
struct Viewpoint {
  std::function<Value(CellId)> cell;
  std::function<Value(ProcessId, std::uint32_t question)> ask;
};

std::size_t invariant_count(const Program& watched);
Value answer_to(const Program& watched, std::uint32_t question, ProcessId p,
                const ProcessState& state);
// One that has no value counts as false. It may throw CutShort.
std::optional<Breach> test_invariant(const Program& watched, std::size_t number,
                                     const Viewpoint& view);

}  // namespace adversary
