#include "lib/base/budget.h"

#include <algorithm>

#include "lib/base/errors.h"
#include "lib/base/system.h"

namespace adversary {

Budget::Budget(Limits limits, Progress progress)
    : state_(std::make_shared<State>()), progress_(std::move(progress)) {
  state_->limits = std::move(limits);
  poll();
}

void Budget::poll() const {
  constexpr double seconds_between_measurements = 0.01;
  constexpr std::uint32_t calls_between_polls = 30;  // The clock takes as long as a short step.
  if (!state_) return;
  State& state = *state_;
  const Limits& limits = state.limits;
  calls_before_poll_ = calls_between_polls;
  const double now = std::chrono::duration<double>(Clock::now() - state.start).count();
  const auto halt_for = [&](Halt why) {
    if (Halt running = Halt::none; state.halt.compare_exchange_strong(running, why))
      state.halted_at = now;
  };
  if (limits.time.count() > 0 && now >= limits.time.count()) halt_for(Halt::timeout);
  if (limits.should_stop && state.halt == Halt::none && limits.should_stop())
    halt_for(Halt::interrupt);

  double due = state.next_measurement;
  if (now < due ||
      !state.next_measurement.compare_exchange_strong(due, now + seconds_between_measurements))
    return;
  calls_before_poll_ = 0;  // The calls may have become rare, and then each of them must poll.
  if (state.halt == Halt::none) state.halted_at = now;
  const auto most = static_cast<double>(limits.bytes.value_or(0));
  const auto bytes = static_cast<double>(limits.bytes ? os::resident_bytes().value_or(0) : 0);
  if (bytes > most) halt_for(Halt::memory);
  const double halted_at = state.halted_at;
  state.margin_used = static_cast<float>(std::max(
      {0.0, (now - halted_at) / (1 + halted_at / 10), (bytes - most) / (most / 2 + (32 << 20))}));
}

void Budget::show(std::string_view line) const {
  if (!progress_) return;
  progress_(line);
  poll();  // The receiver may have asked for a stop.
}

void Budget::expect_bytes(std::uint64_t more) const {
  if (state_ && state_->limits.bytes && !halted() &&
      os::resident_bytes().value_or(0) + more > state_->limits.bytes)
    state_->halt = Halt::memory;
}

bool Budget::recover() const {
  if (halt() != Halt::memory) return false;
  os::trim_heap();
  Halt expected = Halt::memory;
  if (os::resident_bytes() >= state_->limits.bytes) return false;
  state_->margin_used = 0;
  return state_->halt.compare_exchange_strong(expected, Halt::none);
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
