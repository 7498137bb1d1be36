#include "constructions/erasing/history.h"

#include <algorithm>

#include "constructions/erasing/roll_forward.h"

namespace adversary::erasing {

void History::start_all(ErasableComputation& c) {
  active_.reserve(c.program().n());
  for (std::uint32_t p = 0; p < c.program().n(); ++p) active_.push_back(ProcessId{p});
  for (const ProcessId p : active_) c.step(p);
  mark_regular(c);
}

void History::update_active(const ErasableComputation& c) {
  std::erase_if(active_, [&](ProcessId p) { return c.status(p) != Status::invisible; });
}

std::optional<StageSnapshot> History::open_snapshot() const {
  if (active_.size() > most_in_a_snapshot) return std::nullopt;
  return StageSnapshot{.active = active_};
}

void History::close_snapshot(StageSnapshot& snapshot, const ErasableComputation& c,
                             const Checkpoint& begin) {
  snapshot.erased = {c.erased().data() + begin.erased, c.erased().data() + c.erased().size()};
  snapshot.rolled_forward = {c.promoted().data() + begin.promoted,
                             c.promoted().data() + c.promoted().size()};
  for (auto one = c.evictions().rbegin(); one != c.evictions().rend() && one->place >= begin.erased;
       ++one)
    snapshot.evicted.emplace_back(c.erased()[one->place], one->by);
}

void History::erase_all_but(ErasableComputation& c, const std::vector<ProcessId>& kept) const {
  for (const ProcessId p : active_) {
    if (c.status(p) == Status::invisible && std::ranges::count(kept, p) == 0) c.erase(p);
  }
}

void History::finish_alone(ErasableComputation& c, ProcessId survivor) {
  mark_stage(c.length());
  survivor_ = survivor;
  erase_all_but(c, {survivor});
  c.promote(survivor);
  roll_forward(c, {survivor});
}

void History::extract_passage(const ErasableComputation& c, std::size_t victim,
                              RunRecord& record) const {
  const auto after =
      std::ranges::find_if(regular_, [&](const Checkpoint& m) { return m.promoted > victim; });
  record.witness.victim = c.promoted()[victim];
  const Checkpoint end = after == regular_.end() ? Checkpoint::of(c) : *after;
  // Processes that finish later are still invisible at this point, so they can be left out too.
  std::vector<bool> left_out(c.program().n());
  for (const ProcessId p : std::span(c.promoted()).subspan(end.promoted)) left_out[index(p)] = true;
  extract(c, end.length, std::nullopt, record, left_out);
}

void History::extract_stop(ErasableComputation& c, const EarlyStop& stop, RunRecord& record) const {
  Witness& witness = record.witness;
  record.ending = stop.outcome == Outcome::limit ? EndReason::step_limit : EndReason::finding;
  witness.outcome = stop.outcome;
  witness.limit = stop.limit;
  witness.assumption = stop.assumption;
  if (stop.outcome != Outcome::limit) {
    erase_all_but(c, stop.culprits);
    if (stop.outcome != Outcome::exclusion_violated) witness.victim = stop.culprits.front();
    return extract(c, c.length(), stop.cycle_start, record);
  }
  const auto survivor =
      std::ranges::find_if(active_, [&](ProcessId p) { return c.status(p) == Status::invisible; });
  if (survivor != active_.end()) erase_all_but(c, {*survivor});
  extract(c, regular_.empty() ? c.length() : regular_.back().length, std::nullopt, record);
}

void History::extract(const ErasableComputation& c, std::size_t end,
                      std::optional<std::size_t> cycle_start, RunRecord& record,
                      const std::vector<bool>& left_out) const {
  Witness& witness = record.witness;
  record.survivor = survivor_;
  std::size_t written = 0;
  const auto write_up_to = [&](std::size_t position) {
    for (const Move& move : c.moves(written, position)) {
      if (left_out.empty() || !left_out[index(move.process)]) witness.moves.push_back(move);
    }
    written = position;
  };
  for (const auto& [position, stage] : stages_) {
    if (position >= end) break;
    write_up_to(position);
    record.stage_starts.push_back({stage, witness.moves.size()});
  }
  if (cycle_start) {
    write_up_to(*cycle_start);
    witness.cycle_start = witness.moves.size();
  }
  write_up_to(end);
}

}  // namespace adversary::erasing
