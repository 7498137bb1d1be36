#include "lib/schedule/run.h"

#include <fmt/core.h>

#include <bit>
#include <random>
#include <set>

#include <deque>
#include "lib/machine/machine.h"
#include "lib/machine/spin.h"
#include "lib/schedule/views.h"

namespace adversary {
namespace {

class Run {
 public:
  Run(const ProgramPtr& program, const RunOptions& options)
      : options_(options),
        budget_(options.budget.or_steps(usual_run_steps)),
        machine_(program, options.memory),
        random_(options.seed),
        witness_{.program = program, .memory = options.memory, .made_by = "run"} {}

  Witness all() && {
    try {
      play();
    } catch (const CutShort& limit) {
      witness_.end_at(limit);
    }
    return std::move(witness_);
  }

 private:
  void play() {
    const std::uint64_t all = machine_.program().n();
    const std::uint32_t n = std::min<std::uint64_t>(options_.contention.value_or(all), all);
    const auto id = [&](std::uint64_t i) { return static_cast<ProcessId>(i * all / n); };
    if (!options_.opening.empty()) {
      together(open());
    } else if (options_.schedule == Schedule::solo) {
      together({{options_.soloist, options_.passages}});
    } else if (options_.schedule == Schedule::sequential) {
      for (std::uint64_t turn = 0; turn < std::uint64_t{n} * options_.passages && going(); ++turn) {
        together({{id(turn % n), 1}});
      }
    } else {
      budget_.expect_bytes(n * sizeof(Runner));
      budget_.throw_if_halted();
      std::vector<Runner> runners(std::min(n, options_.point_contention.value_or(n)));
      for (std::uint32_t p = 0; p < n; ++p)
        (p < runners.size() ? runners[p] : in_line_.emplace_back()) = {id(p), options_.passages};
      together(std::move(runners));
    }
  }
  struct Runner {
    ProcessId process{};
    std::uint32_t passages_left = 0;
  };

  std::vector<Runner> open() {
    std::set<ProcessId> moved;
    for (const Move& move : options_.opening) {
      if (make(move)) moved.insert(move.process);
    }
    std::vector<Runner> runners;
    for (const ProcessId p : moved) {
      runners.push_back({p, machine_.section(p) == Section::remainder ? 0U : 1U});
      if (machine_.section(p) == Section::critical) ++inside_;
    }
    return runners;
  }

  bool going() const { return witness_.outcome == Outcome::ok; }

  // A pass is as many turns as there are runners. After many passes without progress every
  // schedule goes round robin, whose passes are fair: a state that repeats between them is a
  // livelock.
  void together(std::vector<Runner> runners) {
    constexpr std::uint64_t patience = 64;
    since_mark_.reset();
    for (quiet_passes_ = 0; !runners.empty() && going(); ++quiet_passes_) {
      pass(quiet_passes_ < patience ? options_.schedule : Schedule::round_robin, runners);
      // An oblivious schedule does not learn who has finished.
      const bool blind = options_.schedule == Schedule::oblivious && quiet_passes_ < patience;
      if (!blind && going())
        std::erase_if(runners, [&](const Runner& r) {
          return r.passages_left == 0 && machine_.buffered(r.process) == 0;
        });

      if (quiet_passes_ < patience || !going()) {
        since_mark_.reset();
      } else if (since_mark_ && since_mark_->cancel_out(machine_)) {
        witness_.outcome = Outcome::no_progress;
        witness_.cycle_start = witness_.moves.size() - since_mark_->steps();
      } else if (std::has_single_bit(quiet_passes_) &&
                 quiet_passes_ * runners.size() * patience >= witness_.moves.size()) {
        since_mark_.emplace();  // A quiet that is short beside the run is not worth watching.
      }
    }
  }

  void pass(Schedule schedule, std::vector<Runner>& runners) {
    if (schedule == Schedule::oblivious) return play_oblivious(view_of(runners), random_);
    if (schedule == Schedule::locality_aware) return play_locality_aware(view_of(runners), random_);
    if (schedule == Schedule::strong) return play_strong(view_of(runners), random_);
    for (std::size_t i = 0; i < runners.size() && going(); ++i) {
      schedule == Schedule::random ? random_turn(runners[random_() % runners.size()])
                                   : fair_turn(runners[i]);
    }
  }

  StrongView view_of(std::vector<Runner>& runners) {
    StrongView view;
    view.size = runners.size();
    view.long_burst = 256 + std::uint64_t{8} * machine_.program().n();
    view.step = [&](std::size_t i) {
      if (going()) fair_turn(runners[i]);
    };
    view.glimpse = [&](std::size_t i) {
      const Step step = machine_.poised(runners[i].process);
      return StrongView::Glimpse{
          step.op, has_cell(step.op) && machine_.program().home(step.cell) == runners[i].process,
          runners[i].passages_left == 0 || !going()};
    };
    view.steps_to_next_coin = [&](std::size_t i) {
      return runners[i].passages_left == 0 || !going() ? 0 : steps_to_next_coin(runners[i].process);
    };
    return view;
  }

  // Runs p alone, and takes that back.
  std::uint64_t steps_to_next_coin(ProcessId p) {
    constexpr std::uint64_t horizon = 64;
    Changes<Machine> trial;
    std::uint64_t steps = 0;
    Op op = Op::try_;
    for (; steps < horizon; ++steps) {
      op = machine_.poised(p).op;
      if (op == Op::flip || op == Op::enter || op == Op::rem || op == Op::fault) break;
      const bool commits = needs_empty_buffer(op) && machine_.buffered(p) > 0;
      const Move move{p, commits ? Move::Kind::commit : Move::Kind::step};
      trial.note(machine_, p, machine_.touched_by(move));
      machine_.apply(move);
    }
    trial.undo(machine_);
    return op == Op::flip ? steps : 0;
  }

  bool can_step(const Runner& runner) const {
    const Op op = machine_.poised(runner.process).op;
    return runner.passages_left > 0 &&
           !(needs_empty_buffer(op) && machine_.buffered(runner.process) > 0);
  }

  // A write stays in the buffer until the process's next turn. Under PSO each cell has a buffer.
  void fair_turn(Runner& runner) {
    const ProcessId p = runner.process;
    absl::InlinedVector<CellId, 2> older;
    for (const std::uint32_t place : committable(p))
      older.push_back(machine_.processor(p).buffer[place].cell);
    if (can_step(runner)) step(runner, {p});
    for (const CellId cell : older) {
      const std::vector<BufferedWrite>& buffer = machine_.processor(p).buffer;
      const auto write = std::ranges::find(buffer, cell, &BufferedWrite::cell);
      if (write != buffer.end() && going())
        make({p, Move::Kind::commit, static_cast<std::uint32_t>(write - buffer.begin())});
    }
  }

  absl::InlinedVector<std::uint32_t, 2> committable(ProcessId p) const {
    absl::InlinedVector<std::uint32_t, 2> places;
    for (std::uint32_t place = 0; has_buffers(options_.memory) && place < machine_.buffered(p);
         ++place) {
      if (can_commit(options_.memory, machine_.processor(p), place)) places.push_back(place);
      if (!buffers_by_cell(options_.memory)) break;
    }
    return places;
  }

  void random_turn(Runner& runner) {
    const ProcessId p = runner.process;
    if (machine_.buffered(p) > 0 && (!can_step(runner) || coin())) {
      const auto places = committable(p);
      make({p, Move::Kind::commit, places[places.size() == 1 ? 0 : random_() % places.size()]});
    } else if (can_step(runner)) {
      Move move{p};
      if (is_nonatomic(options_.memory) && !machine_.refusal({p, Move::Kind::invoke}) && coin()) {
        move.kind = Move::Kind::invoke;
      }
      if (machine_.offers_choice(p)) move.choice = any_value(machine_.poised(p).cell);
      step(runner, move);
    }
  }

  bool coin() { return random_() % 2 == 0; }

  // A constant such as nil is worth half the tries, however wide the rest of the type is.
  Value any_value(CellId cell) {
    if (const auto few = few_choices(options_.memory, machine_.cell(cell)))
      return (*few)[random_() % few->size()];
    const Domain& domain = machine_.program().domain(cell);
    return domain.at(random_() % (!domain.constants.empty() && coin() ? domain.constants.size()
                                                                      : domain.size()));
  }

  void step(Runner& runner, Move move) {
    const ProcessId p = runner.process;
    const Op op = machine_.poised(p).op;
    if (op == Op::flip && !machine_.program().configuration().coin_seed)
      move.choice = Value::boolean(coin());
    if (op != Op::fault && !make(move)) return;

    // A cycle with a coin in it is no livelock: the coin need not fall the same way again.
    if (op == Op::enter || op == Op::rem || op == Op::flip) quiet_passes_ = 0;
    if (op == Op::rem) --runner.passages_left;
    if (op == Op::exit) --inside_;
    if (op == Op::enter && ++inside_ > machine_.program().admits()) {
      witness_.outcome = Outcome::exclusion_violated;
    } else if (machine_.poised(p).op == Op::fault) {
      witness_.outcome = Outcome::algorithm_error;
      witness_.victim = p;
    } else if (op == Op::rem && !in_line_.empty()) {
      give_way(runner);
    }
  }

  void give_way(Runner& runner) {
    while (machine_.buffered(runner.process) > 0 && going())
      make({runner.process, Move::Kind::commit});
    if (runner.passages_left > 0) in_line_.push_back(runner);
    runner = in_line_.front();
    in_line_.pop_front();
  }

  bool make(const Move& move) {
    if (witness_.moves.size() == witness_.moves.capacity())
      budget_.expect_bytes(witness_.moves.size() * sizeof(Move));
    if (!budget_.take_step()) {
      witness_.outcome = Outcome::limit;
      return false;
    }
    if (since_mark_) since_mark_->note(machine_, move.process, machine_.touched_by(move));
    machine_.apply(move);
    witness_.moves.push_back(move);
    if (witness_.moves.size() % (1U << 20) == 0)
      budget_.show(fmt::format("{} steps", witness_.moves.size()));
    return true;
  }

  const RunOptions& options_;
  Budget budget_;
  Machine machine_;
  std::optional<Changes<Machine>> since_mark_;
  std::mt19937_64 random_;
  Witness witness_;
  std::deque<Runner> in_line_;
  std::uint32_t inside_ = 0;
  std::uint64_t quiet_passes_ = 0;
};

}  // namespace

void require_passages(const Program& program, std::uint32_t passages) {
  if (program.is_one_time() && passages > 1)
    throw InputError(
        fmt::format("{} is a one-time lock: a process makes one passage", program.name()));
}

Witness run(const ProgramPtr& program, const RunOptions& options) {
  require_passages(*program, options.passages);
  return Run(program, options).all();
}

}  // namespace adversary
