#include "lib/schedule/views.h"

#include <bit>

namespace adversary {
namespace {

constexpr std::uint64_t short_burst = 64;

// Runs p until it is poised at `op`, and returns whether it got there.
bool run_until(const LocalityAwareView& view, std::size_t p, Op op) {
  for (std::uint64_t steps = 0; steps < view.long_burst && !view.next_step(p).finished; ++steps) {
    if (view.next_step(p).op == op) return true;
    view.step(p);
  }
  return false;
}

// Local steps are free, so many in a row are taken for a spin.
void run_until_it_spins(const LocalityAwareView& view, std::size_t p) {
  constexpr std::uint64_t patience = 4;
  for (std::uint64_t steps = 0, local = 0; steps < short_burst && local < patience; ++steps) {
    local = view.next_step(p).local ? local + 1 : 0;
    view.step(p);
  }
}

// One process acquires the lock and holds it while the others try to enter.
template <typename Others>
void hold_the_lock(const LocalityAwareView& view, std::mt19937_64& random, Others others) {
  const std::size_t holder = random() % view.size;
  const bool holds = run_until(view, holder, Op::exit);
  for (std::size_t p = 0; p < view.size; ++p) {
    if (p != holder) holds ? others(p) : run_until_it_spins(view, p);
  }
  if (holds && run_until(view, holder, Op::rem)) view.step(holder);
}

}  // namespace

// A burst has 2^i steps with probability about 2^-i, so each length gets a like share of the time.
void play_oblivious(const ObliviousView& view, std::mt19937_64& random) {
  for (std::size_t turn = 0; turn < view.size; ++turn) {
    const std::size_t p = random() % view.size;
    const std::uint64_t burst = std::uint64_t{1} << std::countr_zero(random() | 1U << 30);
    for (std::uint64_t i = 0; i < std::min(burst, view.long_burst); ++i) view.step(p);
  }
}

void play_locality_aware(const LocalityAwareView& view, std::mt19937_64& random) {
  hold_the_lock(view, random, [&](std::size_t p) { run_until_it_spins(view, p); });
}

// A process runs only while its attempt is sure to fail and lead to another flip. One whose coin
// would let it proceed is held back until the lock has changed hands.
void play_strong(const StrongView& view, std::mt19937_64& random) {
  hold_the_lock(view, random, [&](std::size_t p) {
    for (std::uint64_t attempt = 0; attempt < short_burst; ++attempt) {
      const std::uint64_t steps = view.next_step(p).op == Op::flip ? 1 : view.steps_to_next_coin(p);
      if (steps == 0) break;
      for (std::uint64_t i = 0; i < steps; ++i) view.step(p);
    }
  });
}

}  // namespace adversary
