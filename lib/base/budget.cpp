#include "lib/base/budget.h"

#include <condition_variable>
#include <fstream>
#include <mutex>
#include <thread>

#include "lib/base/errors.h"
#include "lib/base/system.h"

namespace adversary {

// Polls the clock and the memory on its own thread, so that workers only have to read a flag.
struct Budget::Watchdog : State {
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  explicit Watchdog(Limits given)
      : State{given.bytes},
        limits(std::move(given)),
        thread([this](const std::stop_token& done) { watch(done); }) {}

  void watch(const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any sleep;
    while (!done.stop_requested()) {
      poll();
      if (margin_used >= 1 && limits.overdue) return limits.overdue(halt);
      sleep.wait_for(lock, done, std::chrono::milliseconds(10), [] { return false; });
    }
  }

  void poll() {
    const Seconds now = Clock::now() - start;
    const auto bytes = static_cast<double>(os::resident_bytes().value_or(0));
    const auto most = static_cast<double>(most_bytes);
    if (halt == Halt::none) halted_at = now;
    const bool is_late = limits.time.count() > 0 && now >= limits.time;
    if (Halt running = Halt::none; is_late || bytes > most)
      halt.compare_exchange_strong(running, is_late ? Halt::timeout : Halt::memory);
    margin_used = static_cast<float>(std::max((now - halted_at) / (Seconds(1) + halted_at / 10),
                                              (bytes - most) / (most / 2 + (32 << 20))));
  }

  Limits limits;
  Clock::time_point start = Clock::now();
  Seconds halted_at{};
  std::jthread thread;
};

Budget::Budget(Limits limits, Progress progress)
    : state_(std::make_shared<Watchdog>(std::move(limits))), progress_(std::move(progress)) {}

void Budget::expect_bytes(std::uint64_t more) const {
  if (state_ && !halted() && os::resident_bytes().value_or(0) + more > state_->most_bytes)
    state_->halt = Halt::memory;
}

bool Budget::recover() const {
  if (halt() != Halt::memory) return false;
  os::trim_heap();
  Halt expected = Halt::memory;
  return os::resident_bytes().value_or(0) < state_->most_bytes &&
         state_->halt.compare_exchange_strong(expected, Halt::none);
}

Budget Budget::with_steps(std::uint64_t most) const {
  Budget fresh = *this;
  fresh.most_steps_ = most;
  fresh.steps_ = 0;
  return fresh;
}

Budget Budget::without_progress() const {
  Budget quiet = *this;
  quiet.progress_ = {};
  return quiet;
}

Budget Budget::without_step_limit() const {
  Budget usual = *this;
  usual.most_steps_.reset();
  return usual;
}

void Budget::throw_if_halted() const {
  if (halted()) throw CutShort(std::string(reason(halt())));
}

}  // namespace adversary
