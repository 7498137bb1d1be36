// Compares the step function with yang-anderson written directly as a state machine. Both take the
// same steps on plain arrays, so the difference is the interpreter's overhead.
#include <benchmark/benchmark.h>

#include <random>

#include "algorithms/catalogue.h"
#include "lib/language/code.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/value_table.h"
#include "lib/machine/process.h"

namespace adversary {
namespace {

constexpr int levels = 10;
constexpr int n = 1 << levels;

class Direct {
 public:
  // Returns whether the step was a `rem`.
  bool step(int p) {
    Process& me = processes_[p];
    const int node = (n + p) >> me.h;
    const int side = (n + p) >> (me.h - 1) & 1;
    const auto q = [&](int who) -> int& { return q_[(me.h - 1) * n + who]; };
    const auto up = [&] { return me.h < levels ? (++me.h, 2) : 12; };
    const auto down = [&] { return me.h > 1 ? (--me.h, 13) : 17; };
    switch (me.line) {
      case 1: me.line = 2; break;
      case 2: c_[2 * node + side] = p, me.line = 3; break;
      case 3: t_[node] = p, me.line = 4; break;
      case 4: q(p) = 0, me.line = 5; break;
      case 5: me.rival = c_[2 * node + 1 - side], me.line = me.rival != nil ? 6 : up(); break;
      case 6: me.line = t_[node] == p ? 7 : up(); break;
      case 7: me.line = q(me.rival) == 0 ? 8 : 9; break;
      case 8: q(me.rival) = 1, me.line = 9; break;
      case 9: me.line = q(p) >= 1 ? 10 : 9; break;
      case 10: me.line = t_[node] == p ? 11 : up(); break;
      case 11: me.line = q(p) == 2 ? up() : 11; break;
      case 12: me.line = 16; break;
      case 16: me.line = 13; break;
      case 13: c_[2 * node + side] = nil, me.line = 14; break;
      case 14: me.rival = t_[node], me.line = me.rival != p ? 15 : down(); break;
      case 15: q(me.rival) = 2, me.line = down(); break;
      default: me.line = 1; return true;
    }
    return false;
  }

 private:
  static constexpr int nil = -1;
  struct Process {
    int line = 1;
    int h = 1;
    int rival = nil;
  };

  std::vector<Process> processes_{n};
  std::vector<int> t_ = std::vector<int>(n);
  std::vector<int> c_ = std::vector<int>(std::size_t{2} * n, nil);
  std::vector<int> q_ = std::vector<int>(std::size_t{levels} * n);
};

class Interpreted {
 public:
  Interpreted() {
    for (std::uint32_t p = 0; p < n; ++p) states_.push_back(initial_state(*program_, ProcessId{p}));
    for (std::size_t v = 0; v < program_->code().variables.size(); ++v)
      memory_.emplace_back(levels * n, program_->initial_value(first_cell(v)));
  }

  bool step(int number) {
    const auto p = static_cast<ProcessId>(number);
    const Step step = poised(*program_, p, states_[number]);
    const auto id = static_cast<std::uint64_t>(step.cell);
    Value& cell = memory_[id >> cell_offset_bits][id % (std::uint64_t{1} << cell_offset_bits)];
    if (step.op == Op::write) cell = step.operand;
    advance(*program_, p, states_[number], cell);
    return step.op == Op::rem;
  }

 private:
  ProgramPtr program_ = compile(find_source("yang-anderson"), {n});
  std::vector<ProcessState> states_;
  std::vector<std::vector<Value>> memory_;
};

// Returns a random schedule of `contention` processes that are spread evenly over the tree.
std::vector<int> schedule(std::int64_t contention) {
  std::mt19937 random(1);
  std::vector<int> turns(1 << 20);
  for (int& p : turns) p = static_cast<int>(random() % contention * n / contention);
  return turns;
}

template <typename Lock>
std::int64_t passages_under(Lock& lock, const std::vector<int>& turns) {
  std::int64_t passages = 0;
  for (const int p : turns) passages += lock.step(p) ? 1 : 0;
  return passages;
}

template <typename Lock>
void steps(benchmark::State& state) {
  const std::vector<int> turns = schedule(state.range(0));
  Lock lock;
  Direct reference;
  if (passages_under(lock, turns) != passages_under(reference, turns))
    state.SkipWithError("the two machines differ");
  while (state.KeepRunning()) benchmark::DoNotOptimize(passages_under(lock, turns));
  state.SetItemsProcessed(state.iterations() * std::ssize(turns));
}

BENCHMARK(steps<Direct>)->Arg(1)->Arg(4)->Arg(n);
BENCHMARK(steps<Interpreted>)->Arg(1)->Arg(4)->Arg(n);

}  // namespace
}  // namespace adversary

int main(int argc, char** argv) {
  const adversary::ValueScope values;
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
