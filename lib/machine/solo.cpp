#include "lib/machine/solo.h"

#include <bit>

namespace adversary {

bool run_solo(const ProgramPtr& program, MemoryModel model, ProcessId p,
              const std::function<void(const Event&)>& observe) {
  Machine machine(program, model);
  Machine mark = machine;
  const std::uint64_t most_steps = (1U << 20) + std::uint64_t{64} * program->n();
  for (std::uint64_t steps = 1; steps <= most_steps; ++steps) {
    const Op op = machine.poised(p).op;
    if (op == Op::fault || (op == Op::flip && !program->configuration().coin_seed)) return false;
    observe(machine.step(p));
    if (machine.buffered(p) > 0) observe(machine.apply({p, Move::Kind::commit}));
    if (op == Op::rem) return true;
    if (machine == mark) return false;
    if (std::has_single_bit(steps)) mark = machine;
  }
  return false;
}

}  // namespace adversary
