#include "apps/command/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>

#include "lib/base/budget.h"
#include "lib/base/files.h"

namespace adversary::command {
namespace {

const Budget* interrupted_by_signals = nullptr;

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
  interrupted_by_signals->interrupt();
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

Budget enforce_limits(const Arguments& arguments) {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, end_now);
  std::signal(SIGXFSZ, SIG_IGN);  // The write then fails, and is reported.
  if (!arguments.declares("--timeout")) return {};

  const std::chrono::duration<double> timeout(arguments.seconds("--timeout"));
  // What is left is for cutting out the witness and verifying it.
  std::uint64_t most_bytes = installed_bytes() / 4 * 3;
  if (arguments.has("--max-memory")) {
    const std::uint64_t given = arguments.mebibytes("--max-memory", 0) << 20;
    // A search reckons its own memory, so that it stops at the same state in every run.
    most_bytes = arguments.declares("--max-states") ? std::max(most_bytes, given) : given;
  }
  interrupted_by_signals =
      new Budget({timeout, most_bytes}, show_progress);  // A signal may come at exit.
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, ask_to_halt);
  return *interrupted_by_signals;
}

}  // namespace adversary::command
