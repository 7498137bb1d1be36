// The course of a construction, and the witness that is cut from it in the end.
#pragma once

#include <map>

#include "constructions/erasing/computation.h"
#include "constructions/erasing/course.h"
#include "constructions/erasing/scene.h"
#include "constructions/erasing/stop.h"

namespace adversary::erasing {

// How far the computation had come at some moment.
struct Milestone {
  std::size_t length = 0;
  std::size_t erased = 0;
  std::size_t promoted = 0;

  static Milestone of(const Computation& c) {
    return {c.length(), c.erased().size(), c.promoted().size()};
  }
};

class History {
 public:
  // H_1 of Kim, H_0 of Ben-Baruch and Hendler: every process takes its `try`.
  void start_everybody(Computation& c);

  const std::vector<ProcessId>& active() const { return active_; }
  // Drops from active() those that are no longer invisible.
  void update_active(const Computation& c);

  // Nothing if too many are active. The stage then fills it, and close_scene() adds the fates.
  std::optional<Scene> open_scene() const;
  static void close_scene(Scene& scene, const Computation& c, const Milestone& begin);

  // The next stage by number began at `position`. Equal positions keep their order.
  void mark_stage(std::size_t position) { stages_.emplace(position, stages_.size()); }
  // The computation is regular here, so a witness may end here.
  void mark_regular(const Computation& c) { regular_.push_back(Milestone::of(c)); }

  // By the Progress property a survivor finishes once the others are erased.
  void finish_alone(Computation& c, ProcessId survivor);

  // Each fills in the moves and placements. The first ends with the round in which the victim,
  // given by its place in Computation::promoted(), finished: later rounds only add contention.
  void show_passage(const Computation& c, std::size_t victim, Course& course) const;
  void show_stop(Computation& c, const Stop& stop, Course& course) const;

 private:
  void erase_all_but(Computation& c, const std::vector<ProcessId>& kept) const;
  void show(const Computation& c, std::size_t end, std::optional<std::size_t> cycle_start,
            Course& course, const std::vector<bool>& left_out = {}) const;

  std::vector<ProcessId> active_;
  std::vector<Milestone> regular_;
  std::multimap<std::size_t, std::size_t> stages_;  // By position.
  std::optional<ProcessId> survivor_;
};

}  // namespace adversary::erasing
