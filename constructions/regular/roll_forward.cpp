#include "constructions/regular/roll_forward.h"

#include <algorithm>
#include <span>
#include <utility>

#include "constructions/common/stop.h"
#include "constructions/regular/cycle_watch.h"

namespace adversary::regular {
namespace {

// The processes take turns. One that comes back to the same state with memory unchanged would only
// repeat itself, so it sleeps until a cell of its loop changes. This keeps the schedule fair
// without paying for every spin of every waiting process.
class RollForward {
 public:
  RollForward(Computation& c, const std::vector<ProcessId>& promoted, std::size_t must_keep,
              const std::function<void()>& after_critical)
      : c_(c),
        must_keep_(must_keep),
        after_critical_(after_critical),
        unfinished_(promoted.size()),
        passes_(c) {
    runners_.reserve(promoted.size());
    awake_.reserve(promoted.size());
    for (const ProcessId p : promoted) {
      awake_.push_back(runners_.size());
      runners_.push_back({p});
    }
  }

  bool run() {
    while (unfinished_ > 0) {
      const std::size_t unfinished_before = unfinished_;
      for (const std::size_t runner : std::exchange(awake_, {})) {
        take_turn(runner);
        if (too_few_left()) return false;
      }
      if (unfinished_ < unfinished_before) passes_ = CycleWatch(c_);
      if (unfinished_ == 0) break;
      if (awake_.empty()) passes_ = CycleWatch(c_);
      if (awake_.empty() || passes_.closed(c_)) report_livelock();
    }
    return !too_few_left();
  }

 private:
  struct Runner {
    ProcessId process{};
    std::size_t turn_length = 64;  // Doubles when used up, so that a loop of any length is noticed.
    std::size_t loop_length = 0;   // Of the loop in which it last fell asleep.
    bool asleep = false;
  };

  bool too_few_left() const { return c_.invisible_count() < must_keep_; }

  void take_turn(std::size_t number) {
    Runner& runner = runners_[number];
    const ProcessId p = runner.process;
    CycleWatch loop(c_);
    Changes changes;
    std::vector<Step> steps;
    while (!too_few_left()) {
      const Step step = c_.poised(p);
      make_way(p, step);
      loop.note(c_, p, step);
      changes.note(c_, p, step);
      passes_.note(c_, p, step);
      steps.push_back(step);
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
        runner.asleep = true;
        runner.loop_length = c_.length() - loop.cycle_start();
        for (const Step& again : std::span(steps).last(runner.loop_length)) {
          sleepers_[again.cell].push_back(number);
        }
        break;
      }
      // The first to enter stays inside for a pass, which tests that the lock holds the rest off.
      if (first_to_enter || steps.size() == runner.turn_length) {
        runner.turn_length = std::max(runner.turn_length, 2 * steps.size());
        awake_.push_back(number);
        break;
      }
    }
    wake(changes.changed_cells(c_), number);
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

  void wake(std::vector<CellId> changed, std::size_t waker) {
    std::sort(changed.begin(), changed.end());
    for (const CellId cell : changed) {
      const auto found = sleepers_.find(cell);
      if (found == sleepers_.end()) continue;
      std::erase_if(found->second, [&](std::size_t sleeper) {
        if (sleeper == waker) return false;  // Its loop began after its own changes.
        if (std::exchange(runners_[sleeper].asleep, false)) awake_.push_back(sleeper);
        return true;
      });
    }
  }

  // The state has repeated. Whoever slept through the cycle now goes once round its loop, which
  // makes the cycle fair.
  [[noreturn]] void report_livelock() {
    std::vector<ProcessId> stuck;
    for (const Runner& runner : runners_) {
      if (c_.status(runner.process) == Status::finished) continue;
      stuck.push_back(runner.process);
      if (passes_.moved(runner.process)) continue;
      for (std::size_t i = 0; i < runner.loop_length; ++i) c_.step(runner.process);
    }
    throw Stop{Outcome::no_progress, std::move(stuck), passes_.cycle_start()};
  }

  Computation& c_;
  std::size_t must_keep_;
  const std::function<void()>& after_critical_;
  std::size_t unfinished_;
  CycleWatch passes_;
  std::vector<Runner> runners_;
  std::vector<std::size_t> awake_;
  absl::flat_hash_map<CellId, std::vector<std::size_t>> sleepers_;
  std::optional<ProcessId> inside_;
  bool someone_entered_ = false;
};

}  // namespace

bool roll_forward(Computation& c, const std::vector<ProcessId>& promoted, std::size_t must_keep,
                  const std::function<void()>& after_critical) {
  return RollForward(c, promoted, must_keep, after_critical).run();
}

}  // namespace adversary::regular
