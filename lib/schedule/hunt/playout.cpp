#include "lib/schedule/hunt/playout.h"

#include <bit>
#include <map>

#include "lib/language/code.h"

namespace adversary::hunt {
namespace {

using Kind = Move::Kind;

constexpr std::size_t longest_buffer = 16;

constexpr int tie_bits = 48;

// By its place in the source, and the how-manieth copy of that it is.
std::vector<std::uint32_t> name_sites(const Code& code) {
  std::map<std::uint64_t, std::uint32_t> copies;
  std::vector<std::uint32_t> sites;
  sites.reserve(code.instructions.size());
  for (const Instruction& i : code.instructions) {
    const std::uint64_t place = std::uint64_t{packed_line(i.position)} << 32 |
                                i.position.column << 8 | static_cast<std::uint32_t>(i.op);
    sites.push_back(i.kind == Instruction::Kind::step ? mix(mix(place) + copies[place]++) | 2 : 0);
  }
  return sites;
}

}  // namespace

Playout::Playout(const Game& game, const Budget& budget)
    : arena_(game), budget_(budget), sites_(name_sites(game.program->code())) {}

Score Playout::play(const Policy& policy, std::span<const Move> opening, std::uint64_t most_work,
                    std::vector<Move>* record) {
  policy_ = &policy;
  most_work_ = most_work;
  arena_.record = record;
  try {
    begin(opening);
    go_on();
  } catch (const CutShort& limit) {
    limit_ = limit.what();
    ended_ = End::cut;
  }

  return {*ended_,
          arena_.most_paid(),
          arena_.steps() + tried_ + arena_.seats(),
          cycle_start_,
          arena_.outcome(),
          {static_cast<std::uint32_t>(branches_[0].count()),
           static_cast<std::uint32_t>(branches_[1].count())}};
}

void Playout::begin(std::span<const Move> opening) {
  ended_.reset();
  limit_.clear();
  agenda_.clear();
  sleepers_.clear();
  paid_at_.clear();
  places_.clear();
  sample_.clear();
  sampled_kinds_.reset();
  to_offer_.clear();
  to_rank_.clear();
  victims_loop_.clear();
  last_length_ = choices_;
  tried_ = choices_ = next_sample_ = 0;
  branches_ = {};

  policy_->cast.list(arena_.program().n(),
                     std::min<std::uint64_t>(most_work_ / 8 + 2, max_processes), cast_);
  arena_.reset(cast_.front());
  for (const ProcessId p : cast_) arena_.seat_of(p);
  for (const Move& move : opening)
    arena_.make(arena_.seat_of(move.process), move.kind, move.choice);
  if (arena_[Seat::victim].passages == arena_.game().passages) ended_ = End::finished;
  roles_.assign(arena_.seats(), {});
  for (std::uint32_t seat = arena_.seats(); seat-- > 0;) to_offer_.push_back(Seat{seat});
  settle();
}

// A policy can keep the others in a cycle for ever. When the state repeats, the lot gives a move.
void Playout::go_on() {
  constexpr std::uint64_t most_lots = 64;
  std::uint64_t mark = 0;
  std::uint64_t quiet = 0;
  std::uint64_t lots = 0;
  for (std::uint64_t paid = 0; !is_over();) {
    if (agenda_.is_empty() || lots > most_lots) {
      ended_ = agenda_.is_empty() ? End::deadlock : End::stuck;
    } else if (quiet > 0 && arena_.hash() == mark) {
      take(agenda_.ranked(mix(arena_.steps() + lots++) % agenda_.size()).queue);
      quiet = 0;
    } else {
      if (std::has_single_bit(++quiet)) mark = arena_.hash();
      take(agenda_.ranked(0).queue);
    }
    if (std::exchange(paid, arena_.paid()) != arena_.paid()) quiet = lots = 0;
  }
}

Playout::Place& Playout::place(Slot slot) {
  if (places_.size() < arena_.slots()) places_.resize(arena_.slots());
  return places_[static_cast<std::size_t>(slot)];
}

Situation Playout::situation_of(Seat seat, Kind kind) {
  const Arena::Player& player = arena_[seat];
  const std::uint32_t site = kind == Kind::commit
                                 ? mix(player.own.buffer.front().line) | 2
                                 : sites_[player.own.state.pc] + (player.own.invoked ? 4 : 0);
  const std::uint8_t side = seat == Seat::victim ? 0 : player.id < victim() ? 1 : 2;
  return {.process = player.id,
          .site = (site & ~1U) | (side == 0),
          .turn = role(seat).turn,
          .side = side};
}

void Playout::choose_variant(Seat seat, Preview& preview) const {
  const Arena::Player& player = arena_[seat];
  const bool may_invoke = arena_.allows(seat, Kind::invoke);
  if (!may_invoke && !arena_.has_choice(seat)) return;

  preview.situation.has_variants = true;
  const std::uint64_t variant = policy_->variant(preview.situation);
  if (may_invoke) {
    if (variant % 2 == 1) preview.kind = Kind::invoke;
  } else if (player.step.op == Op::flip) {
    preview.choice = Value::boolean(variant % 2 == 1);
  } else {
    // The new value, one that names the reader or the victim, or any of the type.
    const Domain& domain = arena_.program().domain(player.step.cell);
    const Arena::Cell& cell = arena_[player.slot];
    const Value likely[] = {cell.state.value, cell.initial, Value::integer(index(player.id)),
                            Value::integer(index(victim()))};
    preview.choice = variant < std::size(likely) && domain.contains(likely[variant])
                         ? likely[variant]
                         : domain.at(variant % domain.size());
  }
}

Playout::Preview Playout::preview(Seat seat, Kind kind) {
  Preview result{situation_of(seat, kind), kind};
  const Slot slot = arena_.slot_of(seat, kind);
  const Arena::Player& player = arena_[seat];
  if (kind == Kind::step &&
      (arena_.game().memory == MemoryModel::safe || player.step.op == Op::flip))
    choose_variant(seat, result);
  if (slot == Slot::none) return result;

  const Arena::Cell& cell = arena_[slot];
  Access access{kind == Kind::commit ? Op::commit : player.step.op, true, cell.home == player.id,
                true};
  bool reaches_memory =
      kind == Kind::commit ||
      !(player.own.invoked || (access.op == Op::write && has_buffers(arena_.game().memory)));
  std::optional<Value> stored =
      kind == Kind::commit ? player.own.buffer.front().value : player.step.operand;
  if (reads_cell(access.op)) {
    Value value = result.choice.value_or(cell.state.value);
    for (const BufferedWrite& write : player.own.buffer) {
      if (write.cell != cell.id) continue;
      value = write.value;
      reaches_memory = false;
    }
    stored = access.op == Op::read ? std::nullopt : stored_by(arena_.program(), player.step, value);
    const ProcessState& next = arena_.look_ahead(seat, value);
    access.stores = stored.has_value();
    access.changes_state = next != player.own.state;
    result.is_idle = !access.changes_state && (!stored || CellState{*stored} == cell.state);
    result.situation.leads_to = next.is_faulted() ? 0 : sites_[next.pc];
  }

  const Deed deed = access.op == Op::read         ? Deed::reads
                    : !stored                     ? Deed::fails
                    : *stored == cell.state.value ? Deed::rewrites
                                                  : Deed::changes;
  Situation& s = result.situation;
  s.cell = mix(static_cast<std::uint64_t>(cell.id));
  if (seat == Seat::victim) {
    result.matters = reaches_memory && arena_.would_charge(access, slot);
    s.effect = effect_of(deed, result.matters);
    return result;
  }
  const Arena::Player& prey = arena_[Seat::victim];
  const bool meets = prey.slot == slot || (sleepers_.is_asleep(Seat::victim) &&
                                           std::ranges::count(victims_loop_, slot) > 0);
  result.matters = reaches_memory && arena_.would_hurt(access.touch(), slot);
  const bool loses =
      result.matters || (cell.standing.has(Standing::valid) && access.op != Op::read);
  s.effect = effect_of(deed,
                       loses           ? Holding::something_to_lose
                       : cell.is_known ? Holding::nothing_to_lose
                                       : Holding::unknown_cell,
                       meets);
  if (meets) s.victims_site = sites_[prey.own.state.pc];
  return result;
}

// A step that nobody can notice is no choice, and is made at once. `exit` waits, so that two can be
// inside.
void Playout::offer(Seat seat) {
  while (!is_over() && !role(seat).is_queued && !sleepers_.is_asleep(seat) &&
         arena_.allows(seat, Kind::step)) {
    const Arena::Player& player = arena_[seat];
    const Op op = player.step.op;
    if (op == Op::write && player.own.buffer.size() >= longest_buffer) break;
    const bool is_unseen = op == Op::write
                               ? arena_.game().memory == MemoryModel::tso
                               : !has_cell(op) && op != Op::exit && player.own.buffer.empty();
    std::uint64_t length = 0;
    if (has_cell(op) && seems_to_loop(seat, length) && falls_asleep(seat, length)) break;
    if (!is_unseen) {
      enqueue(seat, Kind::step);
      break;
    }
    const Preview unseen = op == Op::flip ? preview(seat, Kind::step) : Preview{};
    if (op == Op::flip) note_sample(unseen.situation);
    make(seat, unseen);
  }
  if (!is_over() && !role(seat).commit_is_queued && arena_.allows(seat, Kind::commit))
    enqueue(seat, Kind::commit);
}

void Playout::enqueue(Seat seat, Kind kind) {
  constexpr int seat_bits = 24;
  constexpr std::uint64_t most = (std::uint64_t{1} << (tie_bits - seat_bits)) - 1;
  const Situation s = situation_of(seat, kind);
  const auto number = static_cast<std::uint32_t>(seat);
  std::uint64_t tie = 0;
  switch (policy_->tie(s.site)) {
    case Policy::Tie::first_in_cast: tie = most - number; break;
    case Policy::Tie::last_in_cast: tie = number; break;
    case Policy::Tie::longest_waiting: tie = most - arena_.steps(); break;
    case Policy::Tie::last_to_move: tie = arena_.steps(); break;
    case Policy::Tie::by_lot:
      tie = mix(policy_->cast.salt + (std::uint64_t{s.turn} << 32 | number));
  }
  const std::uint64_t below =
      (tie & most) << seat_bits | (2 * number + (kind == Kind::commit)) % (1U << seat_bits);
  const std::int64_t priority =
      (std::int64_t{policy_->own_weight(s, number, arena_.seats())} << tie_bits) +
      static_cast<std::int64_t>(below);
  (kind == Kind::commit ? role(seat).commit_is_queued : role(seat).is_queued) = true;
  const Agenda::QueueId queue =
      agenda_.push(arena_.slot_of(seat, kind), s.site, kind, {priority, seat});
  if (agenda_[queue].entries.front().seat == seat) rank(queue);
}

// Whoever would spin to no effect falls asleep here. The victim takes a spin that costs at once.
void Playout::rank(Agenda::QueueId queue) {
  while (!agenda_[queue].entries.empty()) {
    const auto [priority, seat] = agenda_[queue].entries.front();
    const Preview first = preview(seat, agenda_[queue].kind);
    if (first.is_idle && first.matters && seat == Seat::victim)
      return agenda_.rank(queue, INT64_MAX);
    if (!first.is_idle || first.matters)
      return agenda_.rank(
          queue, priority + (std::int64_t{policy_->shared_weight(first.situation)} << tie_bits));
    if (first.situation.has_variants) note_sample(first.situation);
    agenda_.pop(queue);
    role(seat).is_queued = false;
    if (seat == Seat::victim) {
      victims_loop_.assign(1, agenda_[queue].slot);
      victims_loop_length_ = 0;
    }
    sleep(seat, agenda_[queue].slot, arena_[seat].step.op != Op::read);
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
  const Preview chosen = preview(seat, kind);
  const Situation& s = chosen.situation;
  if (s.has_variants || (agenda_.size() > 1 && (!chosen.is_idle || seat != Seat::victim)))
    note_sample(s, queue == agenda_.ranked(0).queue && !chosen.is_idle);
  branches_[s.side != 0].set(
      ((s.site >> 4) + 3 * (s.leads_to >> 4) + (s.side == 0 && chosen.matters)) %
      branches_[0].size());
  agenda_.pop(queue);
  (kind == Kind::commit ? role(seat).commit_is_queued : role(seat).is_queued) = false;
  to_offer_.push_back(seat);
  make(seat, chosen);
  if (is_over()) return;
  if (to_rank_.empty() || to_rank_.front() != slot) rank(queue);
  settle();
}

void Playout::make(Seat seat, const Preview& preview) {
  const Slot slot = arena_.slot_of(seat, preview.kind);
  const Standing held = arena_[slot].standing;
  const std::uint64_t paid = arena_.paid();
  const Event event = arena_.make(seat, preview.kind, preview.choice);
  const Arena::Cell& cell = arena_[slot];
  const Arena::Player& prey = arena_[Seat::victim];
  Role& own = role(seat);
  ++own.steps;
  own.turn += event.changed_state;

  if (arena_.outcome() != Outcome::ok) {
    ended_ = End::finding;
  } else if (arena_.paid() > paid && !paid_at_.try_emplace(arena_.hash(), arena_.steps()).second) {
    ended_ = End::unbounded;
    cycle_start_ = paid_at_[arena_.hash()];
  } else if (prey.passages == arena_.game().passages && prey.own.buffer.empty()) {
    ended_ = End::finished;
  } else if (arena_.steps() + tried_ >= most_work_ || budget_.halted()) {
    ended_ = End::cut;
  }
  if (is_over()) return;

  const bool changed = cell.changed_at == arena_.steps();
  const bool hurt = cell.standing.parts != held.parts;
  if (slot != Slot::none && (changed || hurt || seat == Seat::victim)) to_rank_.push_back(slot);
  if (seat == Seat::victim && prey.slot != slot && prey.slot != Slot::none)
    to_rank_.push_back(prey.slot);
  if (event.op == Op::commit) {  // What it reads may now come from memory.
    rouse(seat);

    to_rank_.push_back(slot);
  }
  if (slot == Slot::none) return;

  Place& here = place(slot);
  if (changed) {
    here.changer = seat;
    sleepers_.wake(slot, std::nullopt, [&](Seat sleeper) { to_offer_.push_back(sleeper); });
  } else if (here.changer != seat) {
    own.news = std::max(own.news, cell.changed_at);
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

// Brings the agenda up to date with the moves that were made.
void Playout::settle() {
  while (!is_over() && !(to_rank_.empty() && to_offer_.empty())) {
    if (!to_rank_.empty()) {
      const Slot slot = to_rank_.back();
      to_rank_.pop_back();
      rank_all_at(slot);
    } else {
      const Seat seat = to_offer_.back();
      to_offer_.pop_back();
      offer(seat);
    }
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
    for (std::uint64_t left = loop_.steps; left > 0 && !is_over(); --left)
      make(seat, {.kind = drains && arena_.allows(seat, Kind::commit) ? Kind::commit : Kind::step});
    if (is_over()) return true;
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

// Now and then, and whenever a kind of move is new.
void Playout::note_sample(const Situation& situation, bool is_first) {
  const std::size_t kind = ((situation.site >> 8) + (situation.leads_to >> 4) + situation.effect) %
                           sampled_kinds_.size();
  const bool is_due = choices_++ >= next_sample_;
  if (is_due) next_sample_ = choices_ + sampler_.below(1 + std::max(choices_, last_length_) / 32);
  if (!is_due && (sampled_kinds_[kind] || !sampler_.one_in(2))) return;
  sampled_kinds_.set(kind);

  Decision& decision = sample_.emplace_back(Decision{situation});
  if (!is_first) return;
  const std::size_t reach =
      std::min<std::size_t>(agenda_.size() - 1, sampler_.one_in(2) ? 2 : SIZE_MAX);
  if (reach == 0) return;
  const auto [priority, queue] = agenda_.ranked(1 + sampler_.below(reach));
  decision.rival = preview(agenda_[queue].entries.front().seat, agenda_[queue].kind).situation;
  decision.lead = (agenda_.ranked(0).priority >> tie_bits) - (priority >> tie_bits);
}

}  // namespace adversary::hunt
