// The course of a construction, and the witness that is cut from it in the end.
#pragma once

#include <map>

#include "constructions/common/options.h"
#include "constructions/common/scene.h"
#include "constructions/common/stop.h"
#include "constructions/regular/computation.h"

namespace adversary::regular {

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

  // An annotation for the stage that began at `position`. Equal positions keep their order.
  void note(std::size_t position, std::string json);
  // The computation is regular here, so a witness may end here.
  void mark_regular(const Computation& c) { regular_.push_back(Milestone::of(c)); }

  // By the Progress property a survivor finishes once the others are erased.
  void finish_alone(Computation& c, ProcessId survivor);

  // Each fills in the moves and annotations. The first ends with the round in which the victim,
  // given by its place in Computation::promoted(), finished: later rounds only add contention.
  void show_passage(const Computation& c, std::size_t victim, Witness& witness) const;
  Ending show_stop(Computation& c, const Stop& stop, Witness& witness) const;

 private:
  void erase_all_but(Computation& c, const std::vector<ProcessId>& kept) const;
  void show(const Computation& c, std::size_t end, std::optional<std::size_t> cycle_start,
            Witness& witness, const std::vector<bool>& left_out = {}) const;

  std::vector<ProcessId> active_;
  std::vector<Milestone> regular_;
  std::multimap<std::size_t, std::string> notes_;
};

}  // namespace adversary::regular
