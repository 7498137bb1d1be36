// What long work may spend, and where it tells how far it has come.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

namespace adversary {

enum class Halt : std::uint8_t { none, timeout, memory, interrupt };

constexpr std::string_view reason(Halt why) {
  if (why == Halt::timeout) return "--timeout was reached";
  return why == Halt::memory ? "--max-memory was reached" : "the work was interrupted";
}

// Copies share time, memory and interruption, on any thread; each counts its own steps. Work that
// runs out hands back what it has, with the outcome `limit`, or else throws CutShort.
class Budget {
 public:
  struct Limits {
    std::chrono::duration<double> time{};  // Zero is no limit.
    std::uint64_t bytes = UINT64_MAX;      // Resident, in the whole process.
    // Called once, on another thread, if the margin runs out while any copy of the budget lives.
    std::function<void(Halt)> overdue;
  };
  using Progress = std::function<void(std::string_view)>;

  Budget() = default;  // It never halts, and each work has its usual number of steps.
  explicit Budget(Limits limits, Progress progress = {});

  // These two begin a new count. The second keeps a limit that was given before.
  Budget with_steps(std::uint64_t most) const;
  Budget or_steps(std::uint64_t usual) const { return with_steps(most_steps_.value_or(usual)); }
  Budget without_progress() const;
  Budget without_step_limit() const;

  // False, and not counted, if the steps are used up or the work is halted.
  bool take_step() {
    if (steps_ >= most_steps() || halted()) return false;
    ++steps_;
    return true;
  }
  // For work that looks at the limit only now and then.
  void count_steps(std::uint64_t steps) { steps_ += steps; }
  std::uint64_t steps_taken() const { return steps_; }
  std::uint64_t most_steps() const { return most_steps_.value_or(UINT64_MAX); }

  Halt halt() const { return state_ ? state_->halt.load(std::memory_order_relaxed) : Halt::none; }
  bool halted() const { return halt() != Halt::none; }
  void throw_if_halted() const;
  // Safe in a signal handler. The budget must have been made from Limits.
  void interrupt() const { state_->halt = Halt::interrupt; }
  // Lifts that halt, for a prompt at which Ctrl-C ends only one command.
  void resume() const {
    Halt expected = Halt::interrupt;
    state_->halt.compare_exchange_strong(expected, Halt::none);
  }

  // After a halt there is a margin for handing over: a second and a tenth of the time so far, and
  // half of the memory limit and 32 MiB. This is how much of either is used, from 0 to 1.
  float margin_used() const {
    return state_ ? state_->margin_used.load(std::memory_order_relaxed) : 0;
  }
  // Halts at once if so many more bytes would pass the limit. Call it before a large allocation.
  void expect_bytes(std::uint64_t more) const;
  // Lifts a halt for memory, if that has been freed since. Returns whether it did.
  bool recover() const;

  // A line for a person to read.
  void show(std::string_view line) const {
    if (progress_) progress_(line);
  }

 private:
  struct State {
    std::uint64_t most_bytes = 0;
    std::atomic<Halt> halt = Halt::none;
    std::atomic<float> margin_used = 0;
  };
  struct Watchdog;

  std::shared_ptr<State> state_;
  Progress progress_;
  std::optional<std::uint64_t> most_steps_;
  std::uint64_t steps_ = 0;
};

}  // namespace adversary
