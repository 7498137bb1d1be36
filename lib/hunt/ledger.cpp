#include "lib/hunt/ledger.h"

#include <algorithm>
#include <map>

#include "lib/cost/causes.h"

namespace adversary::hunt {
namespace {

bool can_make(DenseMachine& machine, Seat seat, const Move& move) {
  machine.aim(seat, move.pending);
  if (!machine.allows(seat, move.kind)) return false;
  if (move.kind != Move::Kind::step) return !move.choice;
  return machine.choices(seat).obstacle_to(move.choice, machine.program(), machine[seat].step) ==
         nullptr;
}

void judge_cycle(DenseMachine& machine, const Witness& witness, Ledger& ledger) {
  Cycle cycle(machine.options().memory);
  for (const Ledger::Entry& entry : std::span(ledger.entries).subspan(*witness.cycle_start))
    cycle.add(machine[entry.seat].id, entry.op, entry.cell);
  std::vector<std::pair<ProcessId, Processor>> processors;
  for (std::uint32_t seat = 0; seat < machine.seats(); ++seat)
    processors.emplace_back(machine[Seat{seat}].id, machine[Seat{seat}].own);
  ledger.is_livelock = cycle.is_livelock(machine.program(), processors);

  const std::uint64_t paid = machine.paid();
  for (const Move& move : std::span(witness.moves).subspan(*witness.cycle_start))
    machine.make(move);
  ledger.is_unbounded = machine.paid() > paid;
}

template <typename Key>
Breakdown::Shares<Key> greatest_first(const std::map<Key, std::uint64_t>& counts) {
  Breakdown::Shares<Key> shares(counts.begin(), counts.end());
  std::ranges::stable_sort(shares, std::greater(), &std::pair<Key, std::uint64_t>::second);
  return shares;
}

}  // namespace

std::optional<Ledger> ledger_of(DenseMachine& machine, const Witness& witness) {
  std::vector<std::uint32_t> last_stores;  // By slot.
  Causes causes(machine.options().measure, witness.victim.value_or(ProcessId{}));
  Ledger ledger;
  ledger.entries.reserve(witness.moves.size());
  std::uint32_t begun = 0;
  std::optional<std::uint64_t> at_cycle_start;

  machine.reset(witness.victim.value_or(ProcessId{}));
  for (std::uint32_t at = 0; at < witness.moves.size() && machine.outcome() == Outcome::ok; ++at) {
    const Move& move = witness.moves[at];
    const Seat seat = machine.seat_of(move.process);
    if (!can_make(machine, seat, move)) return std::nullopt;
    if (witness.cycle_start == at) at_cycle_start = machine.hash_of_machine();

    const Slot slot = machine.slot_of(seat, move.kind);
    const std::uint64_t state = machine[seat].hash;
    const std::uint64_t paid = machine.paid();
    const Event event = machine.make(seat, move.kind, move.choice);

    last_stores.resize(machine.slots(), Ledger::none);
    std::uint32_t& last_store = last_stores[static_cast<std::size_t>(slot)];
    const std::optional<std::uint32_t> cause =
        causes.observe(at, event, machine[slot].home == event.process);
    ledger.entries.push_back({state, event.cell, seat, event.line, last_store,
                              cause.value_or(Ledger::none), event.op, machine.paid() > paid,
                              may_change_cell(event) || event.op == Op::write});
    if (event.stored || event.op == Op::effect || event.scrambles) last_store = at;
    if (seat != Seat::victim) continue;
    if (event.op == Op::try_) begun = at;
    if (machine.paid() > ledger.cost || begun == ledger.passage_begin || ledger.passage_end == 0) {
      ledger.cost = machine.paid();
      ledger.passage_begin = begun;
      ledger.passage_end = at + 1;
    }
  }
  ledger.outcome = machine.outcome();
  if (ledger.outcome == Outcome::ok && at_cycle_start == machine.hash_of_machine())
    judge_cycle(machine, witness, ledger);
  return ledger;
}

Breakdown breakdown_of(const Options& options, const Witness& witness) {
  DenseMachine machine(options.for_program(witness.program));
  const Ledger ledger = ledger_of(machine, witness).value();
  std::map<std::uint32_t, std::uint64_t> by_line;
  std::map<CellId, std::uint64_t> by_cell;
  std::map<ProcessId, std::uint64_t> by_cause;
  for (std::uint32_t at = ledger.passage_begin; at < ledger.passage_end; ++at) {
    const Ledger::Entry& entry = ledger.entries[at];
    if (!entry.is_charged) continue;
    ++by_line[entry.line];
    if (has_cell(entry.op)) ++by_cell[entry.cell];
    if (entry.cause != Ledger::none) ++by_cause[witness.moves[entry.cause].process];
  }
  return {greatest_first(by_line), greatest_first(by_cell), greatest_first(by_cause)};
}

}  // namespace adversary::hunt
