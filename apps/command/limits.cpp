#include "apps/command/limits.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "lib/base/available_memory.h"
#include "lib/base/budget.h"
#include "lib/base/files.h"
#include "lib/base/system.h"

namespace adversary::command {
namespace {

const Budget* signal_budget = nullptr;
// The main thread or the watchdog sets this first, and then reports.
std::atomic<bool> is_report_claimed = false;

std::atomic<std::int64_t> first_signal_at = 0;
std::atomic<bool> is_terminated = false;

void end_now(int signal) {
  remove_temporary_file();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// `timeout` and `mpirun` send a signal twice at once, so a repeat within 200 ms is ignored.
void ask_to_halt(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (signal == SIGTERM) is_terminated = true;
  if (first_signal_at == 0) first_signal_at = milliseconds;
  if (milliseconds > first_signal_at + 200) end_now(signal);
  signal_budget->interrupt();
}

// A signal that was inherited as ignored, as under `nohup`, stays ignored.
void handle_unless_ignored(int signal, void (*handler)(int)) {
  if (!os::is_ignored(signal)) std::signal(signal, handler);
}

std::uint64_t default_mebibytes() {
  return std::max<std::uint64_t>(
      1, os::available_bytes().value_or(UINT64_MAX) / ranks_on_node(std::getenv) / 4 * 3 >> 20);
}

}  // namespace

void remove_draft_on_signals() {
  for (const int signal : os::terminating_signals()) handle_unless_ignored(signal, end_now);
}

void add_limits(Command& command) {
  const std::string seconds = std::to_string(command.default_timeout);
  command.options.push_back(
      {"--timeout",
       "Stop after this many seconds, such as 90 or 0.5; 0 means never (default: " + seconds + ")",
       Option::Kind::optional, seconds});
  if (std::ranges::count(command.options, "--max-memory", &Option::name) == 0)
    command.options.push_back(
        {"--max-memory", "Stop above this many MiB (default: 3/4 of the available memory)"});
}

Budget enforce_limits(const Arguments& arguments, std::function<void(Halt)> give_up) {
  os::ignore_file_size_signal();
  const Budget::Limits limits{std::chrono::duration<double>(arguments.seconds("--timeout")),
                              arguments.mebibytes("--max-memory", default_mebibytes()) << 20};
  // The budget is never freed, because a signal may arrive during exit.
  signal_budget = new Budget(limits, show_progress);
  std::thread([give_up = std::move(give_up)] {
    for (; signal_budget->margin_used() < 1; signal_budget->poll())
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (is_report_claimed.exchange(true)) return;
    remove_temporary_file();
    give_up(signal_budget->halt());
  }).detach();
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, ask_to_halt);
  return *signal_budget;
}

bool clear_interrupt() {
  if (is_terminated) return false;
  signal_budget->resume();
  first_signal_at = 0;
  return !signal_budget->halted();
}

void lift_limits() {
  static bool is_lifted = false;
  if (std::exchange(is_lifted, true)) return;
  while (is_report_claimed.exchange(true))
    std::this_thread::yield();  // The watchdog is ending the program.
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, end_now);
}

}  // namespace adversary::command
