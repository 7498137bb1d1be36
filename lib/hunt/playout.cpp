#include "lib/hunt/playout.h"

#include <bit>

namespace adversary::hunt {
namespace {

using Kind = Move::Kind;

constexpr std::size_t longest_buffer = 16;

}  // namespace

Score Playout::play(const Policy& policy, std::span<const Move> opening, std::uint64_t most_work,
                    std::vector<Move>* record) {
  policy_ = &policy;
  most_work_ = most_work;
  machine_.record = record;
  try {
    begin(opening);
    go_on();
  } catch (const FailedAssumption&) {
    ended_ = End::finished;
  } catch (const CutShort& limit) {
    limit_ = limit.what();
    ended_ = End::limit;
  }
  return {*ended_,
          machine_.most_paid(),
          work() + machine_.seats(),
          ended_ == End::unbounded ? paid_at_[machine_.hash()] : 0,
          machine_.outcome(),
          sampler_.variety()};
}

void Playout::begin(std::span<const Move> opening) {
  ended_.reset();
  limit_.clear();
  agenda_.clear();
  sampler_.reset();
  paid_at_.clear();
  to_offer_.clear();
  to_rank_.clear();
  in_line_.clear();
  tried_ = 0;

  const ContentionBound contention_bound = machine_.options().contention_bound;
  policy_->cast.list(machine_.program().n(),
                     std::min<std::uint64_t>(most_work_ / 8 + 2,
                                             contention_bound.kind == ContentionBound::Kind::total
                                                 ? contention_bound.most
                                                 : max_processes),
                     cast_);
  machine_.reset(cast_.front());
  for (const ProcessId p : cast_) machine_.seat_of(p);
  for (const Move& move : opening) machine_.make(move);
  waiters_.reset();
  if (machine_[Seat::victim].passages == machine_.options().passages) ended_ = End::finished;
  roles_.assign(machine_.seats(), {});
  for (std::uint32_t seat = machine_.seats(); seat-- > 0;) to_offer_.push_back(Seat{seat});
  settle();
}

// A policy can keep the others in a cycle for ever. If the state repeats, a random move leaves it.
void Playout::go_on() {
  constexpr std::uint64_t most_lots = 64;
  Recurrence recurrence;
  std::uint64_t lots = 0;
  for (std::uint64_t paid = 0; !is_over();) {
    if (agenda_.is_empty() && waiters_.retry_blocked()) {
      settle();
    } else if (agenda_.is_empty()) {
      // An execution that an assumption ends is no deadlock. Nor is it sure to be one if those who
      // spin could still come to an assumption about ghosts.
      ended_ = waiters_.has_blocked()                       ? End::finished
               : machine_.program().has_ghost_assumptions() ? End::stuck
                                                            : End::deadlock;
    } else if (lots > most_lots) {
      ended_ = End::stuck;
    } else if (recurrence.has_seen(machine_.hash())) {
      take(agenda_.ranked(mix(machine_.steps() + lots++) % agenda_.size()).queue);
    } else {
      take(agenda_.ranked(0).queue);
    }
    if (std::exchange(paid, machine_.paid()) == machine_.paid()) continue;
    recurrence.restart();
    lots = 0;
  }
}

// A step that nobody can notice is no choice, and is made at once. `exit` waits, so that two can be
// inside.
void Playout::offer(Seat seat) {
  const Options& options = machine_.options();
  while (!is_over() && !role(seat).is_queued && !waiters_.is_asleep(seat)) {
    const DenseMachine::Player& player = machine_[seat];
    const Op op = player.step.op;
    if (op == Op::try_ && options.contention_bound.binds(options.program->n())) {
      if (player.passages < options.passages) in_line_.push_back(seat);
      role(seat).is_queued = may_let_in_ = true;
      break;
    }
    if (!machine_.allows(seat, Kind::step)) break;
    if (op == Op::write && player.own.buffer.size() >= longest_buffer) break;
    const bool is_unseen = op == Op::write
                               ? has_buffers(options.memory) && !rules_of(options.memory).coalesces
                               : !has_cell(op) && op != Op::exit && player.own.buffer.empty();
    const std::uint64_t length =
        has_cell(op) ? waiters_.likely_loop(seat, features_.site_of(seat)) : 0;
    if (length != 0 && falls_asleep(seat, length)) break;
    if (!is_unseen) {
      enqueue(seat, Kind::step);
      break;
    }
    const Preview unseen = op == Op::flip ? preview(seat, Kind::step) : Preview{};
    if (op == Op::flip) sampler_.note(unseen.situation);
    make(seat, unseen);
  }
  if (!is_over() && !machine_[seat].own.buffer.empty()) offer_commits(seat);
}

void Playout::offer_commits(Seat seat) {
  for (const std::uint32_t place : committable(machine_.options().memory, machine_[seat].own)) {
    const CellId cell = machine_[seat].own.buffer[place].cell;
    if (std::ranges::count(role(seat).queued_commits, cell) > 0) continue;
    role(seat).queued_commits.push_back(cell);
    machine_.aim(seat, place);
    enqueue(seat, Kind::commit);
  }
}

// The victim first takes every turn of its loop that costs.
bool Playout::falls_asleep(Seat seat, std::uint64_t length) {
  while (true) {
    find_solo_loop(machine_, seat, length, loop_);
    tried_ += loop_.steps;
    if (!loop_.is_closed) return false;
    if (seat != Seat::victim || !loop_.is_charged) break;
    const bool drains = machine_[seat].own.buffer.empty();
    for (std::uint64_t left = loop_.steps; left > 0; --left) {
      make(seat,
           {.kind = drains && machine_.allows(seat, Kind::commit) ? Kind::commit : Kind::step});
      if (is_over() || waiters_.is_asleep(seat)) return true;
    }
  }
  waiters_.sleep(seat, loop_.visits, length);
  for (const SoloLoop::Visit& visit : loop_.visits) {
    if (seat == Seat::victim) to_rank_.push_back(visit.slot);
  }
  return !loop_.visits.empty();
}

// A step that an assumption rules out is shown as idle, so its process sleeps until the cell
// changes.
Preview Playout::preview(Seat seat, Kind kind) {
  Preview result{
      features_.situation_of(seat, kind, role(seat).turn), kind, {}, machine_[seat].pending};
  try {
    features_.complete(seat, *policy_, result);
  } catch (const FailedAssumption& failed) {
    coverage_.assumed.emplace(failed.place());
    waiters_.block(seat, std::nullopt);
    result.is_idle = true;
  }
  return result;
}

// A queue of commits is at one cell, which says which of a process's writes is meant.
Preview Playout::preview_first(Agenda::QueueId queue) {
  const Seat seat = agenda_[queue].entries.front().seat;
  if (agenda_[queue].kind == Kind::commit) {
    const std::vector<BufferedWrite>& buffer = machine_[seat].own.buffer;
    machine_.aim(seat,
                 std::ranges::find(buffer, machine_[agenda_[queue].slot].id, &BufferedWrite::cell) -
                     buffer.begin());
  }
  return preview(seat, agenda_[queue].kind);
}

// The first in line for whom there is room.
void Playout::let_in() {
  const auto first =
      machine_.is_full() ? in_line_.end() : std::ranges::find_if(in_line_, [&](Seat seat) {
        return machine_.allows(seat, Kind::step);
      });
  may_let_in_ = first != in_line_.end();
  if (!may_let_in_) return;
  const Seat seat = *first;
  in_line_.erase(first);
  role(seat).is_queued = false;
  make(seat, {});
  to_offer_.push_back(seat);
}

void Playout::enqueue(Seat seat, Kind kind) {
  constexpr int seat_bits = 24;
  constexpr std::uint64_t most = (std::uint64_t{1} << (tie_bits - seat_bits)) - 1;
  const Situation s = features_.situation_of(seat, kind, role(seat).turn);
  const auto number = static_cast<std::uint32_t>(seat);
  std::uint64_t tie = 0;
  switch (policy_->tie(s.site)) {
    case Policy::Tie::first_in_cast: tie = most - number; break;
    case Policy::Tie::last_in_cast: tie = number; break;
    case Policy::Tie::longest_waiting: tie = most - machine_.steps(); break;
    case Policy::Tie::last_to_move: tie = machine_.steps(); break;
    case Policy::Tie::by_lot:
      tie = mix(policy_->cast.salt + (std::uint64_t{s.turn} << 32 | number));
  }
  const std::uint64_t below =
      (tie & most) << seat_bits | (2 * number + (kind == Kind::commit)) % (1U << seat_bits);
  const std::int64_t priority =
      (std::int64_t{policy_->own_weight(s, number, machine_.seats())} << tie_bits) +
      static_cast<std::int64_t>(below);
  if (kind != Kind::commit) role(seat).is_queued = true;
  const Agenda::QueueId queue =
      agenda_.push(machine_.slot_of(seat, kind), s.site, kind, {priority, seat});
  if (agenda_[queue].entries.front().seat == seat) rank(queue);
}

// Whoever would spin to no effect falls asleep here. The victim takes a spin that costs at once.
void Playout::rank(Agenda::QueueId queue) {
  while (!agenda_[queue].entries.empty()) {
    const auto [priority, seat] = agenda_[queue].entries.front();
    const Preview first = preview_first(queue);
    if (first.is_idle && first.matters && seat == Seat::victim)
      return agenda_.rank(queue, INT64_MAX);
    if (!first.is_idle || first.matters)
      return agenda_.rank(
          queue, priority + (std::int64_t{policy_->shared_weight(first.situation)} << tie_bits));
    if (first.situation.has_variants) sampler_.note(first.situation);
    agenda_.pop(queue);
    role(seat).is_queued = false;
    waiters_.sleep(
        seat, std::array{SoloLoop::Visit{agenda_[queue].slot, machine_[seat].step.op != Op::read}},
        0);
  }
  agenda_.rank(queue, 0);
}

void Playout::rank_all_at(Slot slot) {
  // From the back, as a queue that is given up is replaced by the last.
  for (std::size_t i = agenda_.at(slot).size(); i-- > 0;) rank(agenda_.at(slot)[i]);
}

void Playout::take(Agenda::QueueId queue) {
  const Seat seat = agenda_[queue].entries.front().seat;
  const Kind kind = agenda_[queue].kind;
  const Slot slot = agenda_[queue].slot;
  const Preview chosen = preview_first(queue);
  const Situation& s = chosen.situation;
  const bool is_choice =
      s.has_variants || (agenda_.size() > 1 && (!chosen.is_idle || seat != Seat::victim));
  if (is_choice && sampler_.note(s) && queue == agenda_.ranked(0).queue && !chosen.is_idle)
    note_rival();
  sampler_.note_branch(s, chosen.matters);
  agenda_.pop(queue);
  if (kind == Kind::commit) {
    role(seat).queued_commits.erase(
        std::ranges::find(role(seat).queued_commits, machine_[slot].id));
  } else {
    role(seat).is_queued = false;
  }
  to_offer_.push_back(seat);
  make(seat, chosen);
  if (is_over()) return;
  if (to_rank_.empty() || to_rank_.front() != slot) rank(queue);
  settle();
}

// Adds to the last sampled decision a move that could have been made instead.
void Playout::note_rival() {
  const std::size_t reach =
      std::min<std::size_t>(agenda_.size() - 1, sampler_.rng.one_in(2) ? 2 : SIZE_MAX);
  if (reach == 0) return;
  const auto [priority, queue] = agenda_.ranked(1 + sampler_.rng.below(reach));
  sampler_.decisions.back().rival = preview_first(queue).situation;
  sampler_.decisions.back().lead =
      (agenda_.ranked(0).priority >> tie_bits) - (priority >> tie_bits);
}

void Playout::make(Seat seat, const Preview& preview) {
  machine_.aim(seat, preview.pending);
  const Slot slot = machine_.slot_of(seat, preview.kind);
  const CacheState held = machine_[slot].cache;
  const std::uint64_t paid = machine_.paid();
  Event event;
  try {
    event = machine_.make(seat, preview.kind, preview.choice);
  } catch (const FailedAssumption& failed) {
    coverage_.assumed.emplace(failed.place());
    return waiters_.block(seat, slot);
  }
  if (event.op == Op::enter) coverage_.somebody_entered = true;
  const DenseMachine::Cell& cell = machine_[slot];
  const DenseMachine::Player& prey = machine_[Seat::victim];
  role(seat).turn += event.changed_state;

  if (machine_.outcome() != Outcome::ok) {
    ended_ = End::finding;
  } else if (machine_.paid() > paid &&
             !paid_at_.try_emplace(machine_.hash(), machine_.steps()).second) {
    ended_ = End::unbounded;
  } else if (prey.passages == machine_.options().passages && prey.own.buffer.empty()) {
    ended_ = End::finished;
  } else if (work() >= most_work_ || machine_.options().budget.halted()) {
    ended_ = End::cut;
  }
  if (is_over()) return;

  const bool changed = cell.changed_at == machine_.steps();
  const bool hurt = cell.cache.parts != held.parts;
  if (slot != Slot::none && (changed || hurt || seat == Seat::victim)) to_rank_.push_back(slot);
  if (seat == Seat::victim && prey.slot != slot && prey.slot != Slot::none)
    to_rank_.push_back(prey.slot);
  if (event.op == Op::commit) to_rank_.push_back(slot);
  const std::uint64_t length = waiters_.after_move(seat, event.op, slot, changed, hurt);
  if (length != 0 && !falls_asleep(Seat::victim, length)) to_offer_.push_back(Seat::victim);
}

// Brings the agenda up to date with the moves that were made.
void Playout::settle() {
  while (!is_over() && (!to_rank_.empty() || !to_offer_.empty() || may_let_in_)) {
    if (!to_rank_.empty()) {
      const Slot slot = to_rank_.back();
      to_rank_.pop_back();
      rank_all_at(slot);
    } else if (to_offer_.empty()) {
      let_in();
    } else {
      const Seat seat = to_offer_.back();
      to_offer_.pop_back();
      offer(seat);
    }
  }
}

}  // namespace adversary::hunt
