#include "constructions/covering/script.h"

#include <absl/container/flat_hash_set.h>

#include "constructions/covering/solo.h"
#include "lib/machine/machine.h"

namespace adversary::covering {
namespace {

// The culprits, those whose invocations cover their reads, and so on.
absl::flat_hash_set<ProcessId> needed_by(const Script& script,
                                         const std::vector<ProcessId>& culprits) {
  absl::flat_hash_set<ProcessId> needed(culprits.begin(), culprits.end());
  absl::flat_hash_set<CellId> read_next;  // By a needed process, before any other write.
  for (auto line = script.rbegin(); line != script.rend(); ++line) {
    if (line->op == Op::read && needed.contains(line->process)) read_next.insert(line->cell);
    const bool writes = line->op == Op::write || line->op == Op::invoke;
    if (writes && read_next.erase(line->cell) > 0 && line->op == Op::invoke)
      needed.insert(line->process);
  }
  return needed;
}

}  // namespace

std::optional<std::vector<Move>> realize(const ProgramPtr& program, const Script& script) {
  Machine machine(program, MemoryModel::safe);
  absl::flat_hash_map<ProcessId, Solo> solos;
  std::vector<Move> moves;
  moves.reserve(script.size());
  for (const Line& line : script) {
    const ProcessId p = line.process;
    Move move{p, line.op == Op::invoke ? Move::Kind::invoke : Move::Kind::step};
    if (line.op != Op::invoke) {
      Solo& solo = solos.try_emplace(p, *program, p).first->second;
      const Value alone = solo.take(*program, p, solo.poised(*program, p));
      if (!machine.choices(p).empty()) {
        move.choice = alone;
      } else if (line.op == Op::read && machine.value(line.cell) != alone) {
        return std::nullopt;
      }
    }
    machine.apply(move);
    moves.push_back(move);
  }
  return moves;
}

Script cut_down(const ProgramPtr& program, const Script& script,
                const std::vector<ProcessId>& culprits) {
  constexpr std::size_t most_replayed_lines = 50'000'000;
  const auto needed = needed_by(script, culprits);
  Script kept;
  std::ranges::copy_if(script, std::back_inserter(kept),
                       [&](const Line& line) { return needed.contains(line.process); });

  // Leaving one out can free another, whose invocation covered only its reads.
  std::size_t replayed = 0;
  for (bool shrank = true; std::exchange(shrank, false);) {
    const Script before = kept;
    for (auto line = before.rbegin(); line != before.rend(); ++line) {
      if (line->op != Op::invoke) continue;
      replayed += kept.size();
      if (replayed > most_replayed_lines) continue;
      Script without = kept;
      std::erase_if(without, [&](const Line& other) { return other.process == line->process; });
      if (!realize(program, without)) continue;
      kept = std::move(without);
      shrank = true;
    }
  }
  return kept;
}

}  // namespace adversary::covering
