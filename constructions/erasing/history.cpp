#include "constructions/erasing/history.h"

#include <algorithm>

#include "constructions/erasing/roll_forward.h"

namespace adversary::erasing {

void History::start_everybody(Computation& c) {
  active_.reserve(c.program().n());
  for (std::uint32_t p = 0; p < c.program().n(); ++p) active_.push_back(ProcessId{p});
  for (const ProcessId p : active_) c.step(p);
  mark_regular(c);
}

void History::update_active(const Computation& c) {
  std::erase_if(active_, [&](ProcessId p) { return c.status(p) != Status::invisible; });
}

std::optional<Scene> History::open_scene() const {
  if (active_.size() > most_in_a_scene) return std::nullopt;
  return Scene{.active = active_};
}

void History::close_scene(Scene& scene, const Computation& c, const Milestone& begin) {
  scene.erased = {c.erased().data() + begin.erased, c.erased().data() + c.erased().size()};
  scene.rolled_forward = {c.promoted().data() + begin.promoted,
                          c.promoted().data() + c.promoted().size()};
  for (auto one = c.evictions().rbegin(); one != c.evictions().rend() && one->place >= begin.erased;
       ++one)
    scene.evicted.emplace_back(c.erased()[one->place], one->by);
}

void History::erase_all_but(Computation& c, const std::vector<ProcessId>& kept) const {
  for (const ProcessId p : active_) {
    if (c.status(p) == Status::invisible && std::ranges::count(kept, p) == 0) c.erase(p);
  }
}

void History::finish_alone(Computation& c, ProcessId survivor) {
  mark_stage(c.length());
  survivor_ = survivor;
  erase_all_but(c, {survivor});
  c.promote(survivor);
  roll_forward(c, {survivor});
}

void History::show_passage(const Computation& c, std::size_t victim, Course& course) const {
  const auto after =
      std::ranges::find_if(regular_, [&](const Milestone& m) { return m.promoted > victim; });
  course.witness.victim = c.promoted()[victim];
  const Milestone end = after == regular_.end() ? Milestone::of(c) : *after;
  // Those that finish later are still invisible here, and go like the erased.
  std::vector<bool> left_out(c.program().n());
  for (const ProcessId p : std::span(c.promoted()).subspan(end.promoted)) left_out[index(p)] = true;
  show(c, end.length, std::nullopt, course, left_out);
}

void History::show_stop(Computation& c, const Stop& stop, Course& course) const {
  Witness& witness = course.witness;
  course.ending = stop.outcome == Outcome::limit ? Ending::step_limit : Ending::finding;
  witness.outcome = stop.outcome;
  witness.limit = stop.limit;
  witness.assumption = stop.assumption;
  if (stop.outcome != Outcome::limit) {
    erase_all_but(c, stop.culprits);
    if (stop.outcome != Outcome::exclusion_violated) witness.victim = stop.culprits.front();
    return show(c, c.length(), stop.cycle_start, course);
  }
  const auto survivor =
      std::ranges::find_if(active_, [&](ProcessId p) { return c.status(p) == Status::invisible; });
  if (survivor != active_.end()) erase_all_but(c, {*survivor});
  show(c, regular_.empty() ? c.length() : regular_.back().length, std::nullopt, course);
}

void History::show(const Computation& c, std::size_t end, std::optional<std::size_t> cycle_start,
                   Course& course, const std::vector<bool>& left_out) const {
  Witness& witness = course.witness;
  course.survivor = survivor_;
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
    course.placements.push_back({stage, witness.moves.size()});
  }
  if (cycle_start) {
    write_up_to(*cycle_start);
    witness.cycle_start = witness.moves.size();
  }
  write_up_to(end);
}

}  // namespace adversary::erasing
