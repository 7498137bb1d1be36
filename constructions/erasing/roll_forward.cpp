#include "constructions/erasing/roll_forward.h"

#include <algorithm>
#include <span>
#include <utility>

#include "constructions/erasing/stop.h"
#include "lib/machine/spin.h"

namespace adversary::erasing {
namespace {

// The processes take turns, and one that spins sleeps. That keeps the schedule fair.
class RollForward {
 public:
  RollForward(Computation& c, const std::vector<ProcessId>& promoted, std::size_t must_keep,
              const std::function<void()>& after_critical)
      : c_(c),
        must_keep_(must_keep),
        after_critical_(after_critical),
        unfinished_(promoted.size()),
        promoted_(promoted),
        awake_(promoted) {}

  bool run() {
    while (unfinished_ > 0) {
      const std::size_t unfinished_before = unfinished_;
      for (const ProcessId p : std::exchange(awake_, {})) {
        take_turn(p);
        if (too_few_left()) return false;
      }
      if (unfinished_ < unfinished_before) passes_.restart();
      if (unfinished_ == 0) break;
      if (awake_.empty()) passes_.restart();
      if (awake_.empty() || passes_.closed(c_)) report_livelock();
    }
    return !too_few_left();
  }

 private:
  struct Runner {
    std::size_t turn_length = 64;  // Doubles when used up, so that a loop of any length is noticed.
    std::size_t loop_length = 0;   // Of the loop in which it last fell asleep.
  };

  bool too_few_left() const { return c_.invisible_count() < must_keep_; }

  void take_turn(ProcessId p) {
    Runner& runner = runners_[p];
    SpinWatch<Computation> loop;
    Changes<Computation> turn;
    while (!too_few_left()) {
      const Step step = c_.poised(p);
      make_way(p, step);
      loop.note(c_, p, step.touched());
      turn.note(c_, p, step.touched());
      passes_.note(c_, p, step.touched());
      const std::uint32_t critical_before = c_.critical_events(p);
      c_.step(p, step);
      if (after_critical_ && c_.critical_events(p) > critical_before) after_critical_();

      if (step.op == Op::rem) {
        --unfinished_;
        break;
      }
      if (step.op == Op::exit) inside_.reset();
      const bool first_to_enter = step.op == Op::enter && admit(p);
      if (loop.closed(c_)) {
        runner.loop_length = loop.steps();
        for (const auto& [cell, value] : loop.cells()) sleepers_.add(p, cell);
        break;
      }
      // The first to enter stays inside for a pass, which tests that the lock holds the rest off.
      if (first_to_enter || turn.steps() == runner.turn_length) {
        runner.turn_length = std::max(runner.turn_length, 2 * turn.steps());
        awake_.push_back(p);
        break;
      }
    }
    wake(turn, p);
  }

  // By RF2 the cell's invisible owner and its invisible last writer are the same, if both exist.
  void make_way(ProcessId p, const Step& step) {
    if (!c_.reaches_memory(p, step)) return;
    std::optional<ProcessId> in_the_way = c_.invisible_home(step.cell, p);
    if (!in_the_way) in_the_way = c_.invisible_writer(step.cell);
    if (!in_the_way) return;
    c_.erase(*in_the_way);
    require(c_.is_critical(p, step) && !c_.invisible_writer(step.cell),
            "Lemma 5.6: only a critical event erases, and only one process");
  }

  // Returns whether p is the first to enter.
  bool admit(ProcessId p) {
    if (inside_) throw Stop{Outcome::exclusion_violated, {*inside_, p}};
    inside_ = p;
    return !std::exchange(someone_entered_, true);
  }

  void wake(const Changes<Computation>& turn, ProcessId waker) {
    std::vector<CellId> changed;
    for (const auto& [cell, before] : turn.cells()) {
      if (c_.value(cell) != before) changed.push_back(cell);
    }
    std::ranges::sort(changed);
    for (const CellId cell : changed)
      sleepers_.wake(cell, waker, [&](ProcessId p) { awake_.push_back(p); });
  }

  // The state has repeated. Whoever slept through the cycle now goes once round its loop, which
  // makes the cycle fair.
  [[noreturn]] void report_livelock() {
    Stop stop{Outcome::no_progress, {}, c_.length() - passes_.steps()};
    for (const ProcessId p : promoted_) {
      if (c_.status(p) == Status::finished) continue;
      stop.culprits.push_back(p);
      if (passes_.moved(p)) continue;
      for (std::size_t i = 0; i < runners_[p].loop_length; ++i) c_.step(p);
    }
    throw std::move(stop);
  }

  Computation& c_;
  std::size_t must_keep_;
  const std::function<void()>& after_critical_;
  std::size_t unfinished_;
  const std::vector<ProcessId>& promoted_;
  std::vector<ProcessId> awake_;
  absl::flat_hash_map<ProcessId, Runner> runners_;
  Sleepers<> sleepers_;
  SpinWatch<Computation> passes_;
  std::optional<ProcessId> inside_;
  bool someone_entered_ = false;
};

}  // namespace

bool roll_forward(Computation& c, const std::vector<ProcessId>& promoted, std::size_t must_keep,
                  const std::function<void()>& after_critical) {
  return RollForward(c, promoted, must_keep, after_critical).run();
}

}  // namespace adversary::erasing
