#include "apps/command/limits.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <fstream>
#include <mutex>

#include "lib/execution/files.h"
#include "lib/execution/halt.h"

namespace adversary::command {
namespace {

using Clock = std::chrono::steady_clock;

std::uint64_t page_bytes() { return sysconf(_SC_PAGESIZE); }

// What is left is for cutting out the witness and verifying it.
std::uint64_t default_memory_bytes() {
  std::uint64_t bytes = sysconf(_SC_PHYS_PAGES) * page_bytes();
  std::uint64_t of_container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> of_container)
    bytes = std::min(bytes, of_container);
  return bytes / 4 * 3;
}

std::uint64_t resident_bytes() {
  std::uint64_t size = 0;
  std::uint64_t pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * page_bytes();
}

void end_now(int signal) {
  remove_draft();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// `timeout` and `mpirun` send a signal twice at once, so only a later one counts as a second.
void ask_to_halt(int signal) {
  static std::atomic<std::int64_t> first = 0;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (first == 0) first = milliseconds;
  if (milliseconds > first + 200) end_now(signal);
  halt = Halt::interrupt;
}

}  // namespace

std::vector<Option> with_limits(std::vector<Option> more, std::uint32_t default_seconds) {
  more.push_back({"--timeout",
                  fmt::format("Stop after so many seconds, such as 90 or 0.5; 0 for never ({})",
                              default_seconds),
                  Option::Kind::optional, std::to_string(default_seconds)});
  if (std::ranges::count(more, "--max-memory", &Option::name) == 0)
    more.push_back({"--max-memory", "Stop above so many MiB (three quarters of the machine's)"});
  return more;
}

Watchdog::Watchdog(const Arguments& arguments) {
  const bool has_limits = arguments.declares("--timeout");
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, has_limits ? ask_to_halt : end_now);
  std::signal(SIGXFSZ, SIG_IGN);  // The write then fails, and is reported.
  if (!has_limits) return;

  const std::chrono::duration<double> timeout(arguments.seconds("--timeout"));
  std::uint64_t most_bytes = default_memory_bytes();
  if (arguments.has("--max-memory")) {
    const std::uint64_t given = arguments.mebibytes("--max-memory", 0) << 20;
    // A search reckons its own memory, so that it stops at the same state in every run.
    most_bytes = arguments.declares("--max-states") ? std::max(most_bytes, given) : given;
  }
  thread_ = std::jthread([=, start = Clock::now()](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any sleep;
    while (!halted() && !done.stop_requested()) {
      if (timeout.count() > 0 && Clock::now() - start >= timeout) halt = Halt::timeout;
      if (resident_bytes() > most_bytes) halt = Halt::memory;
      sleep.wait_for(lock, done, std::chrono::milliseconds(20), [] { return false; });
    }
  });
}

}  // namespace adversary::command
