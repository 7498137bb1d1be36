#include <map>

#include "lib/hunt/features.h"
#include "lib/language/code.h"

namespace adversary::hunt {

Features::Features(DenseMachine& machine, const Waiters& waiters)
    : machine_(machine), waiters_(waiters) {
  std::map<std::uint64_t, std::uint32_t> copies;
  for (const Instruction& i : machine.program().code().instructions) {
    const std::uint64_t place = std::uint64_t{packed_line(i.position)} << 32 |
                                i.position.column << 8 | static_cast<std::uint32_t>(i.op);
    sites_.push_back(i.kind == Instruction::Kind::step ? mix(mix(place) + copies[place]++) | 2 : 0);
  }
}

Situation Features::situation_of(Seat seat, Move::Kind kind, std::uint32_t turn) const {
  const DenseMachine::Player& player = machine_[seat];
  const std::uint32_t site = kind == Move::Kind::commit
                                 ? mix(player.pending_write().line) | 2
                                 : sites_[player.own.state.pc] + (player.own.invoked ? 4 : 0) +
                                       (player.own.awaits_effect ? 4 : 0);
  const std::uint8_t side = seat == Seat::victim                    ? 0
                            : player.id < machine_[Seat::victim].id ? 1
                                                                    : 2;
  return {.process = player.id, .site = (site & ~1U) | (side == 0), .turn = turn, .side = side};
}

void Features::choose_variant(Seat seat, const Policy& policy, Preview& preview) const {
  const DenseMachine::Player& player = machine_[seat];
  const bool may_invoke = machine_.allows(seat, Move::Kind::invoke);
  const Choices choices = machine_.choices(seat);
  if (!may_invoke && choices.empty()) return;

  preview.situation.has_variants = true;
  const std::uint64_t variant = policy.variant(preview.situation);
  if (may_invoke) {
    if (variant % 2 == 1) preview.kind = Move::Kind::invoke;
  } else if (choices.whole_type() == nullptr) {
    preview.choice = choices.at(variant % choices.size());
  } else {
    // The new value, one that names the reader or the victim, or any of the type.
    const Domain& domain = *choices.whole_type();
    const DenseMachine::Cell& cell = machine_[player.slot];
    const Value likely[] = {cell.state.value, cell.initial, Value::integer(index(player.id)),
                            Value::integer(index(machine_[Seat::victim].id))};
    preview.choice = variant < std::size(likely) && domain.contains(likely[variant])
                         ? likely[variant]
                         : domain.at(variant % domain.size());
  }
}

void Features::complete(Seat seat, const Policy& policy, Preview& preview) {
  const Move::Kind kind = preview.kind;
  const Slot slot = machine_.slot_of(seat, kind);
  const DenseMachine::Player& player = machine_[seat];
  if (kind == Move::Kind::step &&
      (is_nonatomic(machine_.options().memory) || player.step.op == Op::flip))
    choose_variant(seat, policy, preview);
  if (slot == Slot::none) return;

  const DenseMachine::Cell& cell = machine_[slot];
  Access access{kind == Move::Kind::commit ? Op::commit : player.step.op, true,
                cell.home == player.id, true};
  bool reaches_memory =
      kind == Move::Kind::commit ||
      !(player.own.invoked || (access.op == Op::write && has_buffers(machine_.options().memory)));
  std::optional<Value> stored =
      kind == Move::Kind::commit ? player.pending_write().value : player.step.operand;
  if (reads_cell(access.op)) {
    Value value = preview.choice.value_or(cell.state.value);
    for (const BufferedWrite& write : player.own.buffer) {
      if (write.cell != cell.id) continue;
      value = write.value;
      reaches_memory = false;
    }
    stored =
        access.op == Op::read ? std::nullopt : stored_by(machine_.program(), player.step, value);
    const ProcessState& next = machine_.look_ahead(seat, value);
    access.stores = stored.has_value();
    access.changes_state = next != player.own.state;
    access.waits =
        seat == Seat::victim && keeps_waiting(machine_.program(), player.own.state, next);
    preview.is_idle = !access.changes_state && (!stored || CellState{*stored} == cell.state);
    preview.situation.leads_to = next.is_faulted() ? 0 : sites_[next.pc];
  }

  const Deed deed = access.op == Op::read         ? Deed::reads
                    : !stored                     ? Deed::fails
                    : *stored == cell.state.value ? Deed::rewrites
                                                  : Deed::changes;
  Situation& s = preview.situation;
  s.cell = mix(static_cast<std::uint64_t>(cell.id));
  if (seat == Seat::victim) {
    access.is_leaving = is_leaving(machine_.program(), player.own.state);
    preview.matters = reaches_memory && machine_.would_charge(access, slot);
    s.effect = effect_of(deed, preview.matters);
    return;
  }
  const DenseMachine::Player& prey = machine_[Seat::victim];
  const bool meets = prey.slot == slot || waiters_.victim_waits_at(slot);
  preview.matters = reaches_memory && machine_.would_hurt(access.touch(), slot);
  const bool loses =
      preview.matters || (cell.cache.has(CacheState::valid) && access.op != Op::read);
  s.effect = effect_of(deed,
                       loses           ? Holding::something_to_lose
                       : cell.is_known ? Holding::nothing_to_lose
                                       : Holding::unknown_cell,
                       meets);
  if (meets) s.victims_site = sites_[prey.own.state.pc];
}

}  // namespace adversary::hunt
