#include "lib/hunt/dense_machine.h"

#include <bit>

namespace adversary::hunt {
namespace {

constexpr std::uint64_t stirred(std::uint64_t hash, std::uint64_t word) {
  return std::rotl((hash ^ word) * 0x9E3779B97F4A7C15, 29);
}

constexpr std::uint64_t stirred(std::uint64_t hash, Value value) {
  return stirred(stirred(hash, static_cast<std::uint64_t>(value.kind)), value.number);
}

// A cell that is as at the start adds nothing, whether or not it has been touched.
std::uint64_t hash_of(const DenseMachine::Cell& cell, CacheState cache) {
  if (cell.state == CellState{cell.initial} && cache.parts == 0) return 0;
  return mix(stirred(stirred(mix(static_cast<std::uint64_t>(cell.id)), cell.state.value),
                     cell.state.open << 8 | cache.parts));
}

}  // namespace

void DenseMachine::reset(ProcessId victim) {
  for (const Slot slot : dirty_) {
    Cell& cell = at(slot);
    cell = {cell.id, {cell.initial}, cell.initial, cell.home};
  }
  dirty_.clear();
  seats_.erase(seats_.begin(), seats_.end());  // Unlike clear(), this keeps the table.
  steps_ = paid_ = most_paid_ = hash_ = active_ = others_ = company_ = 0;
  occupancy_ = {};
  outcome_ = Outcome::ok;
  if (watched_) monitor_.emplace(watched_, options_.memory);
  seat_of(victim);
}

Seat DenseMachine::seat_of(ProcessId p) {
  const auto [found, is_new] = seats_.try_emplace(p, Seat{seats()});
  if (!is_new) return found->second;
  if (players_.size() < seats()) players_.emplace_back();
  Player& player = at(found->second);
  player.id = p;
  player.own.state = initial_state(program(), p);
  player.own.buffer.clear();
  player.own.invoked = player.own.awaits_effect = false;
  player.pending = 0;
  player.passages = player.hash = player.finished_at = 0;
  find_step(player);
  rehash(player);
  return found->second;
}

Slot DenseMachine::slot_of(CellId id) {
  if (const auto found = slots_.find(id); found != slots_.end()) return found->second;
  const Value initial = program().initial_value(id);
  cells_.push_back({id, {initial}, initial, program().home(id)});
  return slots_[id] = static_cast<Slot>(cells_.size() - 1);
}

void DenseMachine::find_step(Player& player) {
  player.step = poised(program(), player.id, player.own.state);
  player.assumed.reset();
  if (!has_cell(player.step.op)) {
    player.slot = Slot::none;
  } else if (player.slot == Slot::none || at(player.slot).id != player.step.cell) {
    player.slot = slot_of(player.step.cell);
  }
}

void DenseMachine::rehash(Player& player) {
  const Processor& own = player.own;
  std::uint64_t hash =
      stirred(stirred(mix(index(player.id)),
                      std::uint64_t{own.state.pc} << 2 | (own.awaits_effect ? 2 : 0) | own.invoked),
              std::uint64_t{player.passages} << 32 | own.state.coins_used);
  for (const std::int64_t word : own.state.words) hash = stirred(hash, word);
  for (const BufferedWrite& write : own.buffer)
    hash = stirred(stirred(hash, static_cast<std::uint64_t>(write.cell)), write.value);
  hash_ ^= std::exchange(player.hash, mix(hash));
  hash_ ^= player.hash;
}

void DenseMachine::rehash(Cell& cell) {
  hash_ ^= std::exchange(cell.hash, hash_of(cell, cell.cache));
  hash_ ^= cell.hash;
}

std::uint64_t DenseMachine::hash_of_machine() const {
  std::uint64_t hash = ghost_hash();
  for (std::uint32_t seat = 0; seat < seats(); ++seat) hash ^= players_[seat].hash;
  for (const Slot slot : dirty_) hash ^= hash_of((*this)[slot], {});
  return hash;
}

bool DenseMachine::allows(Seat seat, Move::Kind kind) const {
  const Player& player = (*this)[seat];
  if (obstacle_to({player.id, kind, player.pending}, options_.memory, player.own, player.step) !=
      nullptr)
    return false;
  return kind != Move::Kind::step || player.step.op != Op::try_ ||
         (player.passages < options_.passages && has_room_for(seat));
}

bool DenseMachine::has_room_for(Seat seat) const {
  const Player& player = (*this)[seat];
  const auto [kind, most] = options_.contention_bound;
  if (kind == ContentionBound::Kind::total)
    return seat == Seat::victim || player.passages > 0 || others_ + 1 < most;
  return active_ < most && (kind == ContentionBound::Kind::point || company_ < most ||
                            player.finished_at > began_at_);
}

void DenseMachine::count_contention(Seat seat, Op op) {
  Player& player = at(seat);
  if (op == Op::rem) {
    --active_;
    ++player.passages;
    player.finished_at = steps_;
    if (seat == Seat::victim) company_ = 0;
  } else if (seat == Seat::victim) {
    company_ = ++active_;
    began_at_ = steps_;
  } else {
    ++active_;
    others_ += player.passages == 0;
    company_ += company_ > 0 && player.finished_at < began_at_;
  }
}

const ProcessState& DenseMachine::look_ahead(Seat seat, Value result) {
  Player& player = at(seat);
  if (player.assumed != result) {
    player.assumed.reset();
    player.next = player.own.state;
    advance(program(), player.id, player.next, result);
    player.assumed = result;
  }
  return player.next;
}

// Tries the move on copies, so that nothing has changed if it throws.
void DenseMachine::test_assumptions(Seat seat, const Move& move, Slot slot) {
  Processor own = at(seat).own;
  CellState cell = at(slot).state;
  const Event event = access_memory(program(), options_.memory, move, at(seat).step, own, cell);
  if (advances(event)) look_ahead(seat, result_of(event));
}

Event DenseMachine::make(Seat seat, Move::Kind kind, Chosen choice) {
  if (choice && (kind != Move::Kind::step || choices(seat).empty())) choice = {};
  const Slot slot = slot_of(seat, kind);
  Player& player = at(seat);
  Cell& cell = at(slot);
  if (!std::exchange(cell.is_dirty, true)) dirty_.push_back(slot);

  const std::uint32_t pending = std::exchange(player.pending, 0);
  const Move move{player.id, kind, kind == Move::Kind::commit ? pending : 0, choice};
  if (has_assumptions_) test_assumptions(seat, move, slot);
  if (monitor_ && !monitor_->breach()) monitor_->take(move);

  const CellState before = cell.state;
  const CacheState cache = cell.cache;
  Event event =
      access_memory(program(), options_.memory, move, player.step, player.own, cell.state);
  if (advances(event))
    note_advance(program(), player.own.state, look_ahead(seat, result_of(event)), event);
  if (record != nullptr) record->push_back(move);
  ++steps_;

  meter(seat, event, cell);
  const bool changed = may_change_cell(event) && cell.state != before;
  if (changed) cell.changed_at = steps_;
  if (changed || cell.cache.parts != cache.parts) rehash(cell);

  if (event.op == Op::try_ || event.op == Op::rem) count_contention(seat, event.op);
  if (event.changed_state) {
    player.own.state = player.next;
    find_step(player);
  }
  if (event.changed_state || event.op != Op::read) rehash(player);
  const Outcome outcome = judge_move(program(), event.op, occupancy_, player.own.state,
                                     monitor_ ? &*monitor_ : nullptr);
  if (outcome_ == Outcome::ok) outcome_ = outcome;
  return event;
}

void DenseMachine::meter(Seat seat, const Event& event, Cell& cell) {
  const Access access = Access::of(event, cell.home == event.process);
  if (seat != Seat::victim) {
    if (is_access(event)) cell.cache = cell.cache.after_another(access.touch());
    return;
  }
  if (is_access(event)) {
    paid_ += is_charged(options_.measure, access, cell.cache);
    cell.cache = {static_cast<std::uint8_t>(cell.cache.after_own(access).parts & parts_)};
    cell.is_known = true;
  } else if (event.op == Op::try_) {
    paid_ = 0;
    for (const Slot slot : dirty_) {
      at(slot).cache = at(slot).cache.in_next_passage();
      rehash(at(slot));
    }
  } else {
    paid_ += is_charged(options_.measure, event.op);
  }
  most_paid_ = std::max(most_paid_, paid_);
}

}  // namespace adversary::hunt
