// The experiments that a sweep can repeat. Each verifies every witness that it counts.
#pragma once

#include "apps/experiments/sweep.h"
#include "constructions/proof/adversary.h"
#include "lib/hunt/hunt.h"
#include "lib/schedule/run.h"

namespace adversary::sweep {

// The costliest passage in `measure`, in each of `samples` runs with seeds from options.seed on.
Experiment runs(const RunOptions& options, Cost measure, std::uint64_t samples = 1);

// What the adversary makes its victim pay in `measure`.
Experiment forced_costs(const Adversary& adversary, const Request& options, Cost measure);
// For a theorem that counts cells.
Experiment covered_cells(const Adversary& adversary, const Request& options);

// What `hunt` finds. The game's program is replaced by each of the sweep's.
Experiment hunts(const hunt::Options& options);

// 16! runs take centuries, and the sums of their costs still fit in 64 bits.
inline constexpr std::uint32_t max_n_for_all_orders = 16;

struct Orders {
  enum class Kind : std::uint8_t { identity, sampled, all };

  Kind kind = Kind::identity;
  std::uint64_t samples = 1;  // If sampled: the random orders with seeds from `seed` on.
  std::uint64_t seed = 0;
};

// Constructs, encodes and decodes each order. With all orders, checks the counting argument too.
Experiment encodings(const Budget& budget, const Orders& orders);

}  // namespace adversary::sweep
