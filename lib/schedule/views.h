// Adversaries that differ in what they may observe. Each is given only its view of the execution.
#pragma once

#include <functional>
#include <random>

#include "lib/language/op.h"

namespace adversary {

// An oblivious adversary knows only how many processes there are.
struct ObliviousView {
  std::size_t size = 0;
  std::uint64_t long_burst = 0;           // This many steps suffice for a solo passage.
  std::function<void(std::size_t)> step;  // Does nothing for a process that has finished.
};

// A locality-aware adversary also sees the kind of each next step, and whether it is local.
struct LocalityAwareView : ObliviousView {
  struct NextStep {
    Op op = Op::try_;
    bool local = false;
    bool finished = false;
  };

  std::function<NextStep(std::size_t)> next_step;
};

// A strong adversary sees the whole state, including the coins that have been flipped.
struct StrongView : LocalityAwareView {
  // Counts the solo steps to the process's next flip; it is 0 if the process waits or enters first.
  std::function<std::uint64_t(std::size_t)> steps_to_next_coin;
};

// Each function plays one pass, which gives a process at least a few steps on average.
void play_oblivious(const ObliviousView& view, std::mt19937_64& random);
void play_locality_aware(const LocalityAwareView& view, std::mt19937_64& random);
void play_strong(const StrongView& view, std::mt19937_64& random);

}  // namespace adversary
