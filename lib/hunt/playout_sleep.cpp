// Who spins or meets an assumption and falls asleep, and what wakes them.
#include "lib/hunt/playout.h"

namespace adversary::hunt {

Playout::Place& Playout::place(Slot slot) {
  if (places_.size() < arena_.slots()) places_.resize(arena_.slots());
  return places_[static_cast<std::size_t>(slot)];
}

void Playout::wake_after(Seat seat, Slot slot, bool changed, bool hurt) {
  Place& here = place(slot);
  if (changed) {
    here.changer = seat;
    sleepers_.wake(slot, std::nullopt, [&](Seat sleeper) { to_offer_.push_back(sleeper); });
  } else if (here.changer != seat) {
    role(seat).news = std::max(role(seat).news, arena_[slot].changed_at);
  }
  if (seat == Seat::victim) {  // A spinner can take away what the victim has just paid for.
    if (here.last_writer != Seat::victim && arena_.would_hurt(Touch::failed_comparison, slot))
      rouse(here.last_writer);
    if (here.last_reader != Seat::victim && arena_.would_hurt(Touch::read, slot))
      rouse(here.last_reader);
  } else if (hurt && std::ranges::count(victims_loop_, slot) > 0 && sleepers_.rouse(Seat::victim)) {
    if (changed || victims_loop_length_ == 0 || !falls_asleep(Seat::victim, victims_loop_length_))
      to_offer_.push_back(Seat::victim);
  }
}

// It is back in a state, and nothing that it has looked at since had changed since.
bool Playout::seems_to_loop(Seat seat, std::uint64_t& length) {
  Role& own = role(seat);
  Sighting& last = own.sightings[(sites_[arena_[seat].own.state.pc] >> 8) % own.sightings.size()];
  length = own.steps - last.steps;
  const bool seems = last.state == arena_[seat].hash && own.news <= last.time && length > 1;
  last = {arena_[seat].hash, arena_.steps(), own.steps};
  return seems;
}

// The victim first takes every turn of its loop that costs.
bool Playout::falls_asleep(Seat seat, std::uint64_t length) {
  while (true) {
    find_solo_loop(arena_, seat, length, loop_);
    tried_ += loop_.steps;
    if (!loop_.is_closed) return false;
    if (seat != Seat::victim || !loop_.is_charged) break;
    const bool drains = arena_[seat].own.buffer.empty();
    for (std::uint64_t left = loop_.steps; left > 0 && !is_over() && !sleepers_.is_asleep(seat);
         --left)
      make(seat, {.kind = drains && arena_.allows(seat, Move::Kind::commit) ? Move::Kind::commit
                                                                            : Move::Kind::step});
    if (is_over() || sleepers_.is_asleep(seat)) return true;
  }
  if (seat == Seat::victim) {
    victims_loop_.clear();
    victims_loop_length_ = length;
  }
  for (const auto [slot, writes] : loop_.visits) {
    sleep(seat, slot, writes);
    if (seat != Seat::victim) continue;
    victims_loop_.push_back(slot);
    to_rank_.push_back(slot);
  }
  return !loop_.visits.empty();
}

void Playout::sleep(Seat seat, Slot slot, bool writes) {
  ++tried_;
  sleepers_.add(seat, slot);
  if (seat != Seat::victim) (writes ? place(slot).last_writer : place(slot).last_reader) = seat;
}

void Playout::rouse(Seat seat) {
  if (!sleepers_.rouse(seat)) return;
  role(seat).sightings = {};
  to_offer_.push_back(seat);
}

// A step that breaks an assumption is not taken. The process sleeps, and the others go on.
void Playout::note_blocked(Seat seat, const FailedAssumption& failed) {
  constexpr std::uint64_t steps_as_slow_as_an_exception = 32;
  tried_ += steps_as_slow_as_an_exception;
  coverage_.assumed.emplace(failed.place());
  if (!std::exchange(role(seat).is_blocked, true)) blocked_.push_back(seat);
}

// A change to a ghost can free a blocked process, and no sleeper watches ghosts. So when nobody
// else can move, each gets another try. Returns false if nothing has happened since the last such
// try.
bool Playout::retries_blocked() {
  if (blocked_.empty() || std::exchange(retried_at_, arena_.steps()) == arena_.steps())
    return false;
  for (const Seat seat : std::exchange(blocked_, {})) {
    role(seat).is_blocked = false;
    rouse(seat);
  }
  settle();
  return true;
}

// An execution that an assumption ends is no deadlock. Nor is it sure to be one if those who spin
// could still come to an assumption about ghosts.
End Playout::end_without_moves() const {
  if (!blocked_.empty()) return End::finished;
  return arena_.program().has_ghost_assumptions() ? End::stuck : End::deadlock;
}

}  // namespace adversary::hunt
