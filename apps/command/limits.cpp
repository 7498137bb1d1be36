#include "apps/command/limits.h"

#include <csignal>
#include <thread>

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
  const std::int64_t milliseconds =
      std::chrono::steady_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
  if (signal == SIGTERM) is_terminated = true;
  if (first_signal_at == 0) first_signal_at = milliseconds;
  if (milliseconds > first_signal_at + 200) end_now(signal);
  signal_budget->interrupt();
}

// A signal that was inherited as ignored, as under `nohup`, stays ignored.
void handle_unless_ignored(int signal, void (*handler)(int)) {
  if (!os::is_ignored(signal)) std::signal(signal, handler);
}

}  // namespace

void remove_draft_on_signals() {
  for (const int signal : os::terminating_signals()) handle_unless_ignored(signal, end_now);
}

void enforce_limits(const Budget& budget, std::function<void(Halt)> give_up) {
  os::ignore_file_size_signal();
  // The budget is never freed, because a signal may arrive during exit.
  signal_budget = new Budget(budget);
  std::thread([give_up = std::move(give_up)] {
    for (; signal_budget->margin_used() < 1; signal_budget->poll())
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (is_report_claimed.exchange(true)) return;
    remove_temporary_file();
    give_up(signal_budget->halt());
  }).detach();
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, ask_to_halt);
}

bool clear_interrupt() {
  if (is_terminated) return false;
  signal_budget->resume();
  first_signal_at = 0;
  return !signal_budget->halted();
}

void lift_limits() {
  while (is_report_claimed.exchange(true))
    std::this_thread::yield();  // The watchdog is ending the program.
  for (const int signal : {SIGINT, SIGTERM}) handle_unless_ignored(signal, end_now);
}

}  // namespace adversary::command
