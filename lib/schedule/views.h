// Schedulers that differ in what they may see. Each type below is all that its adversary is given.
#pragma once

#include <functional>
#include <random>

#include "lib/language/op.h"

namespace adversary {

// It knows only how many processes there are.
struct ObliviousView {
  std::size_t size = 0;
  std::uint64_t long_burst = 0;           // Enough steps for a passage alone.
  std::function<void(std::size_t)> step;  // Does nothing for a process that has finished.
};

// It also sees the kind of each next step, and whether that is local; no cell, value or coin.
struct LocalityAwareView : ObliviousView {
  struct Glimpse {
    Op op = Op::try_;
    bool local = false;
    bool finished = false;
  };

  std::function<Glimpse(std::size_t)> glimpse;
};

// It sees the whole state, and so what each process will do with the coins that it has flipped.
struct StrongView : LocalityAwareView {
  // The steps after which the process, alone, is about to flip again; 0 if it waits or enters
  // first.
  std::function<std::uint64_t(std::size_t)> steps_to_next_coin;
};

// Each plays one pass: a few steps for every process, on average, or more.
void play_oblivious(const ObliviousView& view, std::mt19937_64& random);
void play_locality_aware(const LocalityAwareView& view, std::mt19937_64& random);
void play_strong(const StrongView& view, std::mt19937_64& random);

}  // namespace adversary
