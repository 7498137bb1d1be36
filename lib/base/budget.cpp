#include "lib/base/budget.h"

#include <unistd.h>

#include <condition_variable>
#include <fstream>
#include <mutex>
#include <thread>

#include "lib/base/errors.h"

namespace adversary {
namespace {

std::uint64_t page_bytes() { return sysconf(_SC_PAGESIZE); }

std::uint64_t resident_bytes() {
  std::uint64_t size = 0;
  std::uint64_t pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * page_bytes();
}

// Looks at the clock and the memory on a thread of its own, so that work only reads a flag.
struct Watchdog {
  std::atomic<Halt> halt = Halt::none;
  std::jthread thread;

  explicit Watchdog(Budget::Limits limits) {
    using Clock = std::chrono::steady_clock;
    thread = std::jthread([this, limits, start = Clock::now()](const std::stop_token& done) {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      std::condition_variable_any sleep;
      while (halt == Halt::none && !done.stop_requested()) {
        if (limits.time.count() > 0 && Clock::now() - start >= limits.time) halt = Halt::timeout;
        if (resident_bytes() > limits.bytes) halt = Halt::memory;
        sleep.wait_for(lock, done, std::chrono::milliseconds(20), [] { return false; });
      }
    });
  }
};

}  // namespace

Budget::Budget(Limits limits, Progress progress) : progress_(std::move(progress)) {
  const auto watchdog = std::make_shared<Watchdog>(limits);
  halt_ = {watchdog, &watchdog->halt};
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

void Budget::throw_if_halted() const {
  if (halted()) throw CutShort(std::string(reason(halt())));
}

std::uint64_t installed_bytes() {
  const std::uint64_t bytes = sysconf(_SC_PHYS_PAGES) * page_bytes();
  std::uint64_t of_container = 0;
  return std::ifstream("/sys/fs/cgroup/memory.max") >> of_container ? std::min(bytes, of_container)
                                                                    : bytes;
}

}  // namespace adversary
