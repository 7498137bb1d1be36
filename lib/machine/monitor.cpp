#include "lib/machine/monitor.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/errors.h"
#include "lib/base/mix.h"

namespace adversary {

void throw_ghost_step_limit() {
  throw CutShort(
      fmt::format("ghost code touches more than {} cells after one step", max_ghost_steps));
}

Monitor::Monitor(const ProgramPtr& watched, MemoryModel model)
    : machine_(watched, model),
      has_assumptions_(watched->has_assumptions()),
      keeps_hash_(watched->has_ghost_assumptions()),
      read_sets_(invariant_count(*watched)) {
  for (std::size_t i = 0; i < read_sets_.size() && !breach_; ++i) test(i);
}

void Monitor::run_ghost_step(ProcessId p) {
  const CellId cell = machine_.poised(p).cell;
  if (has_assumptions_) undo_.note(machine_, p, cell);
  const Value before = machine_.value(cell);
  const Event event = machine_.step(p);
  if (reads_cell(event.op)) ghost_reads_.emplace_back(cell, before);
  if (!event.stored) return;
  changed_.push_back(cell);
  const auto [place, is_new] = place_of_change_.try_emplace(cell, ghost_changes_.size());
  if (is_new) ghost_changes_.push_back({cell, before});
  ghost_changes_[place->second].after = machine_.value(cell);
  ghost_changes_[place->second].line = event.line;
}

void Monitor::run_with_ghost_code(const Move& move) {
  const ProcessId p = move.process;
  changed_.clear();
  ghost_changes_.clear();
  ghost_reads_.clear();
  if (!place_of_change_.empty()) place_of_change_.clear();
  undo_.checkpoint();
  if (has_assumptions_) undo_.note(machine_, p, machine_.touched_by(move));
  try {
    if (const Event event = machine_.apply(move); may_change_cell(event))
      changed_.push_back(event.cell);
    for (std::uint32_t steps = 0; machine_.is_at_ghost(p); ++steps) {
      if (steps == max_ghost_steps) throw_ghost_step_limit();
      run_ghost_step(p);
    }
  } catch (const FailedAssumption&) {
    undo_.undo(machine_);
    throw;
  }
  std::erase_if(ghost_changes_, [](const GhostChange& c) { return c.before == c.after; });
}

void Monitor::take(const Move& move) {
  const ProcessId p = move.process;
  const auto hash_of = [](const auto&... parts) { return mix(absl::HashOf(parts...)); };
  const std::uint64_t own_hash = keeps_hash_ ? hash_of(p, machine_.state(p)) : 0;
  run_with_ghost_code(move);
  if (keeps_hash_) {
    hash_ ^= own_hash ^ hash_of(p, machine_.state(p));
    for (const GhostChange& c : ghost_changes_)
      hash_ ^= hash_of(c.cell, c.before) ^ hash_of(c.cell, c.after);
  }

  if (machine_.state(p).is_faulted()) {
    breach_ = {false, fault_of(machine_.program(), machine_.state(p))};
    absl::flat_hash_set<std::pair<CellId, Value>> seen;
    for (const auto& [cell, value] : ghost_reads_) {
      if (seen.emplace(cell, value).second)
        breach_->readings.push_back(
            fmt::format("{} = {}", machine_.program().cell_name(cell), to_string(value)));
    }
  }
  for (std::size_t i = 0; i < read_sets_.size() && !breach_; ++i) {
    if (is_stale(read_sets_[i], p)) test(i);
  }
}

void Monitor::repeat(std::span<const Move> cycle, const std::function<void(const Move&)>& taken) {
  constexpr std::uint64_t most_moves = 1U << 20;
  constexpr std::uint64_t least_turns = 4;
  HashCycleDetector recurrence;
  for (std::uint64_t turns = 1; turns <= least_turns || turns * cycle.size() <= most_moves;
       ++turns) {
    if (recurrence.has_seen(hash_)) return;
    for (const Move& move : cycle) {
      take(move);
      taken(move);
      if (breach_) return;
    }
  }
  throw CutShort(
      fmt::format("the lock goes round a cycle, but its ghosts have not repeated in {} steps, so "
                  "an assumption may yet end that cycle",
                  most_moves));
}

bool Monitor::is_stale(const ReadSet& read_set, ProcessId p) const {
  for (const CellId cell : changed_) {
    const auto seen = read_set.cells.find(cell);
    if (seen != read_set.cells.end() && seen->second != machine_.value(cell)) return true;
  }
  const auto asked = read_set.answers.find(p);
  return asked != read_set.answers.end() &&
         std::ranges::any_of(asked->second, [&](const auto& answer) {
           return answer_to(machine_.program(), answer.first, p, machine_.state(p)) !=
                  answer.second;
         });
}

void Monitor::test(std::size_t invariant) {
  ReadSet& read_set = read_sets_[invariant];
  read_set.cells.clear();
  read_set.answers.clear();
  const auto ask = [&](ProcessId q, std::uint32_t question) {
    const std::pair answer(question, answer_to(machine_.program(), question, q, machine_.state(q)));
    auto& known = read_set.answers[q];
    if (std::ranges::count(known, answer) == 0) known.push_back(answer);
    return answer.second;
  };
  breach_ = test_invariant(
      machine_.program(), invariant,
      {[&](CellId cell) { return read_set.cells[cell] = machine_.value(cell); }, ask});
}

}  // namespace adversary
