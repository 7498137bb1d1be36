#include "apps/command/limits.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "lib/base/available_memory.h"
#include "lib/base/budget.h"
#include "lib/base/files.h"

namespace adversary::command {
namespace {

const Budget* interrupted_by_signals = nullptr;
std::atomic<bool> is_decided = false;  // Whether the work or the watchdog reports.

std::atomic<std::int64_t> first_signal_at = 0;
std::atomic<bool> is_terminated = false;

void end_now(int signal) {
  remove_draft();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// `timeout` and `mpirun` send a signal twice at once, so only a later one counts as a second.
void ask_to_halt(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (signal == SIGTERM) is_terminated = true;
  if (first_signal_at == 0) first_signal_at = milliseconds;
  if (milliseconds > first_signal_at + 200) end_now(signal);
  interrupted_by_signals->interrupt();
}

// A signal that is inherited as ignored, as under `nohup` or in a script's background job, stays
// so.
void handle_unless_ignored(int signal, void (*handler)(int)) {
  struct sigaction present {};
  sigaction(signal, nullptr, &present);
  if (present.sa_handler != SIG_IGN) std::signal(signal, handler);
}

std::uint64_t default_mebibytes() {
  return std::max<std::uint64_t>(1, available_bytes() / ranks_on_node(std::getenv) / 4 * 3 >> 20);
}

}  // namespace

void remove_draft_on_signals() {
  for (const int signal :
       {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU})
    handle_unless_ignored(signal, end_now);
}

void add_limits(Command& command) {
  std::vector<Option>& more = command.options;
  const std::uint32_t default_seconds = command.usual_seconds;
  more.push_back({"--timeout",
                  fmt::format("Stop after so many seconds, such as 90 or 0.5; 0 for never ({})",
                              default_seconds),
                  Option::Kind::optional, std::to_string(default_seconds)});
  if (std::ranges::count(more, "--max-memory", &Option::name) == 0)
    more.push_back(
        {"--max-memory", "Stop above so many MiB (three quarters of what is available)"});
}

Budget enforce_limits(const Arguments& arguments, std::function<void(Halt)> give_up) {
  std::signal(SIGXFSZ, SIG_IGN);  // The write then fails, and is reported.
  const auto overdue = [give_up = std::move(give_up)](Halt why) {
    if (is_decided.exchange(true)) return;
    remove_draft();
    give_up(why);
  };
  const Budget::Limits limits{std::chrono::duration<double>(arguments.seconds("--timeout")),
                              arguments.mebibytes("--max-memory", default_mebibytes()) << 20,
                              overdue};
  interrupted_by_signals =
      new Budget(limits, show_progress);  // Never freed: a signal may come at exit.
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, ask_to_halt);
  return *interrupted_by_signals;
}

bool forgive_interrupt() {
  if (is_terminated) return false;
  interrupted_by_signals->resume();
  first_signal_at = 0;
  return !interrupted_by_signals->halted();
}

void lift_limits() {
  static bool is_lifted = false;
  if (std::exchange(is_lifted, true)) return;
  while (is_decided.exchange(true)) pause();  // The watchdog is ending the program.
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, end_now);
}

}  // namespace adversary::command
