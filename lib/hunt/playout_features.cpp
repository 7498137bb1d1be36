// What a policy is shown of each move, and what is kept of that for the next mutation.
#include <map>

#include "lib/hunt/playout.h"
#include "lib/language/code.h"

namespace adversary::hunt {

std::vector<std::uint32_t> Playout::name_sites(const Code& code) {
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

Situation Playout::situation_of(Seat seat, Move::Kind kind) {
  const Arena::Player& player = arena_[seat];
  const std::uint32_t site = kind == Move::Kind::commit
                                 ? mix(player.pending_write().line) | 2
                                 : sites_[player.own.state.pc] + (player.own.invoked ? 4 : 0) +
                                       (player.own.awaits_effect ? 4 : 0);
  const std::uint8_t side = seat == Seat::victim ? 0 : player.id < victim() ? 1 : 2;
  return {.process = player.id,
          .site = (site & ~1U) | (side == 0),
          .turn = role(seat).turn,
          .side = side};
}

void Playout::choose_variant(Seat seat, Preview& preview) const {
  const Arena::Player& player = arena_[seat];
  const bool may_invoke = arena_.allows(seat, Move::Kind::invoke);
  const Choices choices = arena_.choices(seat);
  if (!may_invoke && choices.empty()) return;

  preview.situation.has_variants = true;
  const std::uint64_t variant = policy_->variant(preview.situation);
  if (may_invoke) {
    if (variant % 2 == 1) preview.kind = Move::Kind::invoke;
  } else if (choices.whole_type() == nullptr) {
    preview.choice = choices.at(variant % choices.size());
  } else {
    // The new value, one that names the reader or the victim, or any of the type.
    const Domain& domain = *choices.whole_type();
    const Arena::Cell& cell = arena_[player.slot];
    const Value likely[] = {cell.state.value, cell.initial, Value::integer(index(player.id)),
                            Value::integer(index(victim()))};
    preview.choice = variant < std::size(likely) && domain.contains(likely[variant])
                         ? likely[variant]
                         : domain.at(variant % domain.size());
  }
}

Playout::Preview Playout::preview(Seat seat, Move::Kind kind) {
  Preview result{situation_of(seat, kind), kind, {}, arena_[seat].pending};
  const Slot slot = arena_.slot_of(seat, kind);
  const Arena::Player& player = arena_[seat];
  if (kind == Move::Kind::step &&
      (is_nonatomic(arena_.options().memory) || player.step.op == Op::flip))
    choose_variant(seat, result);
  if (slot == Slot::none) return result;

  const Arena::Cell& cell = arena_[slot];
  Access access{kind == Move::Kind::commit ? Op::commit : player.step.op, true,
                cell.home == player.id, true};
  bool reaches_memory =
      kind == Move::Kind::commit ||
      !(player.own.invoked || (access.op == Op::write && has_buffers(arena_.options().memory)));
  std::optional<Value> stored =
      kind == Move::Kind::commit ? player.pending_write().value : player.step.operand;
  if (reads_cell(access.op)) {
    Value value = result.choice.value_or(cell.state.value);
    for (const BufferedWrite& write : player.own.buffer) {
      if (write.cell != cell.id) continue;
      value = write.value;
      reaches_memory = false;
    }
    stored = access.op == Op::read ? std::nullopt : stored_by(arena_.program(), player.step, value);
    const ProcessState* ahead = nullptr;
    try {
      ahead = &arena_.look_ahead(seat, value);
    } catch (const FailedAssumption& failed) {
      note_blocked(seat, failed);
      result.is_idle = true;  // So it sleeps until the cell changes.
      return result;
    }
    const ProcessState& next = *ahead;
    access.stores = stored.has_value();
    access.changes_state = next != player.own.state;
    access.waits = seat == Seat::victim && keeps_waiting(arena_.program(), player.own.state, next);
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
    access.is_leaving = is_leaving(arena_.program(), player.own.state);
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
  decision.rival = preview_first(queue).situation;
  decision.lead = (agenda_.ranked(0).priority >> tie_bits) - (priority >> tie_bits);
}

}  // namespace adversary::hunt
