#include "lib/hunt/waiters.h"

namespace adversary::hunt {

void Waiters::reset() {
  sleepers_.clear();
  processes_.assign(machine_.seats(), {});
  cells_.clear();
  victims_loop_.clear();
  blocked_.clear();
  retried_at_ = work_ = 0;
}

Waiters::Cell& Waiters::at(Slot slot) {
  if (cells_.size() < machine_.slots()) cells_.resize(machine_.slots());
  return cells_[static_cast<std::size_t>(slot)];
}

std::uint64_t Waiters::after_move(Seat seat, Op op, Slot slot, bool changed, bool hurt) {
  ++at(seat).steps;
  if (op == Op::commit) wake(seat);  // What it reads may now come from memory.
  if (has_blocked() && at(Seat::victim).is_blocked && machine_.last_move_changed_ghosts())
    wake(Seat::victim);
  if (slot == Slot::none) return 0;

  Cell& cell = at(slot);
  if (changed) {
    cell.changer = seat;
    sleepers_.wake(slot, std::nullopt, [&](Seat sleeper) { woken_.push_back(sleeper); });
  } else if (cell.changer != seat) {
    at(seat).latest_change_seen = std::max(at(seat).latest_change_seen, machine_[slot].changed_at);
  }

  if (seat == Seat::victim) {  // A spinner can take away what the victim has just paid for.
    if (cell.last_writer != Seat::victim && machine_.would_hurt(Touch::failed_comparison, slot))
      wake(cell.last_writer);
    if (cell.last_reader != Seat::victim && machine_.would_hurt(Touch::read, slot))
      wake(cell.last_reader);
  } else if (hurt && victim_waits_at(slot)) {
    sleepers_.rouse(Seat::victim);
    if (!changed && victims_loop_length_ != 0) return victims_loop_length_;
    woken_.push_back(Seat::victim);
  }
  return 0;
}

std::uint64_t Waiters::likely_loop(Seat seat, std::uint32_t site) {
  Process& own = at(seat);
  const Visit now{machine_[seat].hash, machine_.steps(), own.steps};
  const Visit last = std::exchange(own.visits[(site >> 8) % own.visits.size()], now);
  const std::uint64_t length = own.steps - last.steps;
  return last.state == now.state && own.latest_change_seen <= last.time && length > 1 ? length : 0;
}

void Waiters::sleep(Seat seat, std::span<const SoloLoop::Visit> loop, std::uint64_t length) {
  if (seat == Seat::victim) {
    victims_loop_.clear();
    victims_loop_length_ = length;
  }
  work_ += loop.size();
  for (const auto [slot, writes] : loop) {
    sleepers_.add(seat, slot);
    if (seat == Seat::victim) victims_loop_.push_back(slot);
    if (seat != Seat::victim) (writes ? at(slot).last_writer : at(slot).last_reader) = seat;
  }
}

void Waiters::block(Seat seat, std::optional<Slot> slot) {
  constexpr std::uint64_t steps_as_slow_as_an_exception = 32;
  work_ += steps_as_slow_as_an_exception;
  if (!std::exchange(at(seat).is_blocked, true)) blocked_.push_back(seat);
  if (slot) sleepers_.add(seat, *slot);
}

void Waiters::wake(Seat seat) {
  if (!sleepers_.rouse(seat)) return;
  at(seat).visits = {};
  woken_.push_back(seat);
}

bool Waiters::retry_blocked() {
  if (blocked_.empty() || std::exchange(retried_at_, machine_.steps()) == machine_.steps())
    return false;
  for (const Seat seat : std::exchange(blocked_, {})) {
    at(seat).is_blocked = false;
    wake(seat);
  }
  return true;
}

}  // namespace adversary::hunt
