#include "lib/schedule/views.h"

#include <bit>

namespace adversary {
namespace {

constexpr std::uint64_t short_burst = 64;

// Returns whether the process came to such a step.
bool run_until(const LocalityAwareView& view, std::size_t p, Op op) {
  for (std::uint64_t steps = 0; steps < view.long_burst && !view.glimpse(p).finished; ++steps) {
    if (view.glimpse(p).op == op) return true;
    view.step(p);
  }
  return false;
}

// Local steps are free, so many in a row are taken for a spin.
void run_while_it_pays(const LocalityAwareView& view, std::size_t p) {
  constexpr std::uint64_t patience = 4;
  for (std::uint64_t steps = 0, local = 0; steps < short_burst && local < patience; ++steps) {
    local = view.glimpse(p).local ? local + 1 : 0;
    view.step(p);
  }
}

// One process takes the lock and sits on it while the others try.
template <typename Others>
void hold_the_lock(const LocalityAwareView& view, std::mt19937_64& random, Others others) {
  const std::size_t holder = random() % view.size;
  const bool holds = run_until(view, holder, Op::exit);
  for (std::size_t p = 0; p < view.size; ++p) {
    if (p != holder) holds ? others(p) : run_while_it_pays(view, p);
  }
  if (holds && run_until(view, holder, Op::rem)) view.step(holder);
}

}  // namespace

// Bursts of 2^i steps with probability about 2^-i, so that every length gets its share of the time.
void play_oblivious(const ObliviousView& view, std::mt19937_64& random) {
  for (std::size_t turn = 0; turn < view.size; ++turn) {
    const std::size_t p = random() % view.size;
    const std::uint64_t burst = std::uint64_t{1} << std::countr_zero(random() | 1U << 30);
    for (std::uint64_t i = 0; i < std::min(burst, view.long_burst); ++i) view.step(p);
  }
}

void play_locality_aware(const LocalityAwareView& view, std::mt19937_64& random) {
  hold_the_lock(view, random, [&](std::size_t p) { run_while_it_pays(view, p); });
}

// An attempt runs only if it is sure to be wasted. One with a good coin is held back, until the
// lock has changed hands and the coin has gone bad.
void play_strong(const StrongView& view, std::mt19937_64& random) {
  hold_the_lock(view, random, [&](std::size_t p) {
    for (std::uint64_t attempt = 0; attempt < short_burst; ++attempt) {
      const std::uint64_t steps = view.glimpse(p).op == Op::flip ? 1 : view.steps_to_next_coin(p);
      if (steps == 0) break;
      for (std::uint64_t i = 0; i < steps; ++i) view.step(p);
    }
  });
}

}  // namespace adversary
