// Limits on the time, memory and steps of long computations, and their progress output.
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

// Copies share the time limit, the memory limit and interrupts, across threads, but each counts its
// own steps. Work that reaches a limit returns a partial result with the outcome `limit`, or throws
// CutShort. No thread watches the limits: the work tests them itself, whenever it asks whether it
// is halted.
class Budget {
 public:
  struct Limits {
    std::chrono::duration<double> time{};  // Zero means no limit.
    std::optional<std::uint64_t> bytes;    // This limits the resident size of the whole process.
    std::function<bool()> should_stop;     // Any thread may call it, and often.
  };
  using Progress = std::function<void(std::string_view)>;

  Budget() = default;  // It never halts, and leaves each computation its default step limit.
  explicit Budget(Limits limits, Progress progress = {});

  // These two restart the step count. `or_steps` keeps a limit that is already set.
  Budget with_steps(std::uint64_t most) const;
  Budget or_steps(std::uint64_t fallback) const {
    return with_steps(most_steps_.value_or(fallback));
  }
  Budget without_progress() const;
  Budget without_step_limit() const;

  // Returns false, and counts nothing, if the steps are used up or the work is halted.
  bool take_step() {
    if (steps_ >= most_steps() || halted()) return false;
    ++steps_;
    return true;
  }
  // Counts steps in bulk, for work that checks the limit only now and then.
  void count_steps(std::uint64_t steps) { steps_ += steps; }
  std::uint64_t steps_taken() const { return steps_; }
  std::uint64_t most_steps() const { return most_steps_.value_or(UINT64_MAX); }

  // Tests the limits now. The memory is looked at only once in 10 ms.
  void poll() const;
  // After a step that took long, this makes the thread's next question test the limits.
  static void poll_soon() { calls_before_poll_ = 0; }
  // Inner loops may call these, since most calls only read a flag.
  Halt halt() const {
    if (!state_) return Halt::none;
    if (calls_before_poll_-- == 0) poll();
    return state_->halt.load(std::memory_order_relaxed);
  }
  bool halted() const { return halt() != Halt::none; }
  void throw_if_halted() const;
  // This is safe in a signal handler. The budget must have been made from Limits.
  void interrupt() const { state_->halt = Halt::interrupt; }
  // Clears an interrupt, so that at a prompt Ctrl-C ends only the current command.
  void resume() const {
    Halt expected = Halt::interrupt;
    state_->halt.compare_exchange_strong(expected, Halt::none);
  }

  // Halted work has a grace margin to return its result: 1 s plus a tenth of the time so far, and
  // 32 MiB plus half the memory limit. Returns the larger of the two fractions that are used.
  float margin_used() const {
    return halted() ? state_->margin_used.load(std::memory_order_relaxed) : 0;
  }
  // Halts at once if `more` bytes would exceed the limit. Call it before a large allocation.
  void expect_bytes(std::uint64_t more) const;
  // Clears a halt for memory if enough has been freed since. Returns whether it did.
  bool recover() const;

  // Reports one line of progress to the user.
  void show(std::string_view line) const;

 private:
  using Clock = std::chrono::steady_clock;

  struct State {
    Limits limits;
    Clock::time_point start = Clock::now();
    // Both are in seconds from the start.
    std::atomic<double> next_measurement = 0;
    std::atomic<double> halted_at = 0;
    std::atomic<Halt> halt = Halt::none;
    std::atomic<float> margin_used = 0;
  };

  static inline constinit thread_local std::uint32_t calls_before_poll_ = 0;

  std::shared_ptr<State> state_;
  Progress progress_;
  std::optional<std::uint64_t> most_steps_;
  std::uint64_t steps_ = 0;
};

}  // namespace adversary
