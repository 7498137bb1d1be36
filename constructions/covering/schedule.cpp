#include "constructions/covering/schedule.h"

#include <absl/container/flat_hash_set.h>

#include "constructions/covering/solo.h"
#include "lib/machine/machine.h"

namespace adversary::covering {
namespace {

// Returns the culprits and, transitively, the processes whose invocations cover their reads.
absl::flat_hash_set<ProcessId> needed_by(const SoloSchedule& schedule,
                                         const std::vector<ProcessId>& culprits) {
  absl::flat_hash_set<ProcessId> needed(culprits.begin(), culprits.end());
  absl::flat_hash_set<CellId> read_next;  // A needed process reads these before their next write.
  for (auto entry = schedule.rbegin(); entry != schedule.rend(); ++entry) {
    if (entry->op == Op::read && needed.contains(entry->process)) read_next.insert(entry->cell);
    const bool writes = entry->op == Op::write || entry->op == Op::invoke;
    if (writes && read_next.erase(entry->cell) > 0 && entry->op == Op::invoke)
      needed.insert(entry->process);
  }
  return needed;
}

}  // namespace

std::optional<std::vector<Move>> moves_of(const ProgramPtr& program, const SoloSchedule& schedule) {
  Machine machine(program, MemoryModel::safe);
  absl::flat_hash_map<ProcessId, SoloRun> solos;
  std::vector<Move> moves;
  moves.reserve(schedule.size());
  for (const ScheduledStep& entry : schedule) {
    const ProcessId p = entry.process;
    Move move{p, entry.op == Op::invoke ? Move::Kind::invoke : Move::Kind::step};
    if (entry.op != Op::invoke) {
      SoloRun& solo = solos.try_emplace(p, *program, p).first->second;
      const Value alone = solo.take(*program, p, solo.poised(*program, p));
      if (!machine.choices(p).empty()) {
        move.choice = alone;
      } else if (entry.op == Op::read && machine.value(entry.cell) != alone) {
        return std::nullopt;
      }
    }
    machine.apply(move);
    moves.push_back(move);
  }
  return moves;
}

SoloSchedule minimize(const ProgramPtr& program, const SoloSchedule& schedule,
                      const std::vector<ProcessId>& culprits) {
  constexpr std::size_t most_replayed_steps = 50'000'000;
  const auto needed = needed_by(schedule, culprits);
  SoloSchedule kept;
  std::ranges::copy_if(schedule, std::back_inserter(kept),
                       [&](const ScheduledStep& entry) { return needed.contains(entry.process); });

  // Removing one writer can make another needless, if that one covered only the first one's reads.
  std::size_t replayed = 0;
  for (bool shrank = true; std::exchange(shrank, false);) {
    const SoloSchedule before = kept;
    for (auto entry = before.rbegin(); entry != before.rend(); ++entry) {
      if (entry->op != Op::invoke) continue;
      replayed += kept.size();
      if (replayed > most_replayed_steps) continue;
      SoloSchedule without = kept;
      std::erase_if(without,
                    [&](const ScheduledStep& other) { return other.process == entry->process; });
      if (!moves_of(program, without)) continue;
      kept = std::move(without);
      shrank = true;
    }
  }
  return kept;
}

}  // namespace adversary::covering
