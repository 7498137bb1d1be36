// Compares the core's Simulator with the stores that `hunt` and the proofs by erasing keep for
// speed.
#include <benchmark/benchmark.h>

#include "algorithms/catalogue.h"
#include "constructions/erasing/computation.h"
#include "lib/cost/meter.h"
#include "lib/hunt/dense_machine.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/value_table.h"
#include "lib/machine/simulator.h"

namespace adversary {
namespace {

constexpr std::uint32_t processes = 16;
constexpr std::uint32_t steps_of_a_run = 1024;
constexpr std::uint32_t erased_processes = 1024;

ProgramPtr lock(std::uint32_t n = processes) { return compile(find_source("yang-anderson"), {n}); }
Move round_robin(std::uint32_t step) { return {ProcessId{step % processes}}; }

void runs_on_core(benchmark::State& state) {
  const ProgramPtr program = lock();
  while (state.KeepRunningBatch(steps_of_a_run)) {
    Simulator simulator(program, MemoryModel::atomic, false);
    Meter meter(*program);
    for (std::uint32_t step = 0; step < steps_of_a_run; ++step)
      benchmark::DoNotOptimize(meter.charge(simulator.apply(round_robin(step))));
  }
}

void runs_on_dense_machine(benchmark::State& state) {
  hunt::DenseMachine machine({.program = lock(), .passages = steps_of_a_run});
  while (state.KeepRunningBatch(steps_of_a_run)) {
    machine.reset(ProcessId{0});
    for (std::uint32_t step = 0; step < steps_of_a_run; ++step)
      benchmark::DoNotOptimize(machine.make(round_robin(step)));
  }
}

// Each process takes its `try` and a write that nobody sees, and then they are erased one by one.
// The core erases a process by replaying the others, as the toolkit does.
void erasing_on_core(benchmark::State& state) {
  const ProgramPtr program = lock(erased_processes);
  while (state.KeepRunningBatch(erased_processes)) {
    for (std::uint32_t first = 0; first <= erased_processes; ++first) {
      Simulator simulator(program, MemoryModel::atomic, false);
      for (std::uint32_t p = first; p < erased_processes; ++p) {
        simulator.apply({ProcessId{p}});
        simulator.apply({ProcessId{p}});
      }
    }
  }
}

void erasing_on_own_store(benchmark::State& state) {
  const ProgramPtr program = lock(erased_processes);
  while (state.KeepRunningBatch(erased_processes)) {
    erasing::ErasableComputation computation(program, Budget());
    for (std::uint32_t p = 0; p < erased_processes; ++p) {
      computation.step(ProcessId{p});
      computation.step(ProcessId{p});
    }
    for (std::uint32_t p = 0; p < erased_processes; ++p) computation.erase(ProcessId{p});
  }
}

BENCHMARK(runs_on_core);
BENCHMARK(runs_on_dense_machine);
BENCHMARK(erasing_on_core);
BENCHMARK(erasing_on_own_store);

}  // namespace
}  // namespace adversary

int main(int argc, char** argv) {
  const adversary::ValueScope values;
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
