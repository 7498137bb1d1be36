#include "constructions/metasteps/construct.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "constructions/metasteps/down_set.h"
#include "constructions/metasteps/report.h"
#include "lib/machine/process.h"
#include "lib/machine/spin.h"

namespace adversary::metasteps {
namespace {

constexpr std::uint32_t steps_between_reports = 1U << 20;

struct WinningWrite {
  MetastepId id;
  Value value;  // This is the value that the winner writes.
};

struct Register {
  std::vector<WinningWrite> writes;  // The write metasteps form a chain (Lemma 5.3).
  // These are the read metasteps since the last write. Older ones lie below that write, and so
  // below any process that creates a new one.
  std::vector<MetastepId> reads;
};

// In the metasteps that it creates, the newest process sees each register's last value.
struct NewestProcessView {
  const Program& program;
  ProcessState state;
  absl::flat_hash_map<CellId, Register> registers;

  const ProcessState& processor(ProcessId /*p*/) const { return state; }
  Value cell(CellId id) const {
    const std::vector<WinningWrite>& writes = registers.at(id).writes;
    return writes.empty() ? program.initial_value(id) : writes.back().value;
  }
};

// GENERATE of Figure 1, whose lines the comments cite. A process's state follows from the values
// that it reads, so no linearization is needed to find its next step.
class Generator {
 public:
  Generator(Construction& result, const Budget& budget)
      : program_(*result.program),
        budget_(budget.with_steps(
            std::min<std::uint64_t>(budget.or_steps(default_steps).most_steps(), no_metastep))),
        result_(result),
        below_(result.metasteps) {}

  // One stage: adds a passage of `process` that no earlier process can see.
  Outcome generate(ProcessId process) {
    process_ = process;
    view_.state = initial_state(program_, process);
    last_ = no_metastep;
    loop_.restart();
    below_.restart();
    for (;;) {
      const Step step = poised(program_, process_, view_.state);
      if (step.op == Op::fault) return Outcome::algorithm_error;
      if (!count_step()) return Outcome::limit;
      const Outcome outcome = step.op == Op::write  ? add_write(step)
                              : step.op == Op::read ? add_read(step)
                                                    : add_critical(step);
      if (outcome != Outcome::ok || step.op == Op::rem) return outcome;
    }
  }

 private:
  // Lines 13-26: hide behind the first write that is not below m', or else write after every read.
  Outcome add_write(const Step& step) {
    Register& target = view_.registers[step.cell];
    const ProcessState next = state_after(Value::nil());
    if (const auto later = later_writes(target); !later.empty()) {
      return join(later.front().id, Op::write, next);
    }
    loop_.note(view_, process_, step.cell);
    create(step, claim_prereads(target));
    target.writes.push_back({last_, step.operand});
    return step_alone(next);
  }

  // Lines 27-36: join the first write not below m' that changes the state, or else read alone.
  Outcome add_read(const Step& step) {
    Register& source = view_.registers[step.cell];
    for (const WinningWrite& write : later_writes(source)) {
      const ProcessState next = state_after(write.value);
      if (next != view_.state) return join(write.id, Op::read, next);
    }
    // If there were later writes, the last leaves the process spinning for ever. The present value
    // might have freed it, but a fair schedule need not let it look in time.
    const ProcessState next = state_after(view_.cell(step.cell));
    loop_.note(view_, process_, step.cell);
    create(step);
    source.reads.push_back(last_);
    return next == view_.state ? stuck(1) : step_alone(next);
  }

  // Lines 37-39, with the metastep ordered after m'. A seeded coin flip is treated the same way.
  Outcome add_critical(const Step& step) {
    // Theorem 5.5: unless the last holder's exit lies below m', both can be inside at once.
    const bool overtakes =
        step.op == Op::enter && last_exit_ != no_metastep && !below_.contains(last_exit_);
    view_.state = state_after(step.operand);
    create(step);
    if (overtakes) return Outcome::exclusion_violated;
    if (step.op == Op::exit) last_exit_ = last_;
    loop_.restart();
    return Outcome::ok;
  }

  // The write metasteps that are not below m'.
  std::span<const WinningWrite> later_writes(const Register& cell) const {
    const auto first =
        std::partition_point(cell.writes.begin(), cell.writes.end(),
                             [&](const WinningWrite& w) { return below_.contains(w.id); });
    return {first, cell.writes.end()};
  }

  // Line 21: the maximal reads that are not below m'. All of them are about to be below it, so the
  // set may take in their predecessors now; the reads that it still lacks are the maximal ones.
  std::vector<MetastepId> claim_prereads(Register& cell) {
    std::vector<MetastepId> reads = std::exchange(cell.reads, {});
    std::for_each(reads.rbegin(), reads.rend(), [&](MetastepId id) { below_.add_below(id); });
    std::erase_if(reads, [&](MetastepId id) { return below_.contains(id); });
    for (const MetastepId id : reads) result_.metasteps[id].is_preread = true;
    reads.shrink_to_fit();
    return reads;
  }

  void create(const Step& step, std::vector<MetastepId> prereads = {}) {
    result_.metasteps.push_back({.op = step.op,
                                 .owner = process_,
                                 .previous = last_,
                                 .cell = step.cell,
                                 .prereads = std::move(prereads)});
    below_.move_to_newest();
    extend_chain(static_cast<MetastepId>(result_.metasteps.size() - 1));
  }

  Outcome join(MetastepId id, Op op, const ProcessState& next) {
    result_.metasteps[id].joined_steps.push_back({process_, last_, op});
    below_.move_to_joined(last_, id);
    extend_chain(id);
    take_state(next);
    loop_.restart();
    return Outcome::ok;
  }

  // In metasteps of its own the process meets each register's last value, as it would if it ran
  // after all the others had finished. A loop of such steps is therefore a fair one.
  Outcome step_alone(const ProcessState& next) {
    take_state(next);
    return loop_.closed(view_) ? stuck(loop_.steps()) : Outcome::ok;
  }

  Outcome stuck(std::uint32_t cycle_length) {
    result_.cycle_length = cycle_length;
    return Outcome::no_progress;
  }

  void extend_chain(MetastepId id) {
    result_.chains[index(process_)].push_back(id);
    last_ = id;
  }

  ProcessState state_after(Value result) const {
    ProcessState next = view_.state;
    advance(program_, process_, next, result);
    return next;
  }

  void take_state(const ProcessState& next) {
    if (next != view_.state) ++result_.cost;
    view_.state = next;
  }

  bool count_step() {
    if (!budget_.take_step()) return false;
    if (budget_.steps_taken() % steps_between_reports == 0) show_stage(budget_, result_);
    return true;
  }

  const Program& program_;
  Budget budget_;
  Construction& result_;
  NewestProcessView view_{program_};
  DownSet below_;
  MetastepId last_exit_ = no_metastep;
  ProcessId process_{};
  MetastepId last_ = no_metastep;  // m'
  CycleDetector<NewestProcessView> loop_;
};

void require_permutation(const Order& order, std::uint32_t n) {
  if (order.size() != n) {
    throw InputError(fmt::format("the order lists {} processes, but n is {}", order.size(), n));
  }
  std::vector<bool> listed(n);
  for (const std::uint32_t p : order) {
    if (p >= n) {
      throw InputError(fmt::format("the order lists {}, but the processes are 0..{}", p, n - 1));
    }
    if (listed[p]) throw InputError(fmt::format("the order lists process {} twice", p));
    listed[p] = true;
  }
}

}  // namespace

Construction construct(const ProgramPtr& program, const Order& order, const Budget& budget) {
  scope.require(*program);
  require_permutation(order, program->n());

  Construction result{.program = program, .order = order};
  result.chains.resize(order.size());
  Generator generator(result, budget);
  for (const std::uint32_t p : order) {
    try {
      result.outcome = generator.generate(ProcessId{p});
    } catch (const CutShort& limit) {
      result.outcome = Outcome::limit;
      result.limit = limit.what();
      result.assumption = assumption_in(limit);
    }
    if (result.outcome != Outcome::ok) break;
    ++result.stages;
  }
  return result;
}

}  // namespace adversary::metasteps
