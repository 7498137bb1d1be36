// The phases of one round. Each stops early when fewer than two processes are active.
#pragma once

#include "constructions/erasing/history.h"
#include "constructions/erasing/plan.h"
#include "constructions/fences/construct.h"
#include "lib/verify/invisibility.h"

namespace adversary::fences {

class Phases {
 public:
  Phases(const ProgramPtr& program, Computation& c, History& history, Tactics tactics, bool audit)
      : program_(program), c_(c), history_(history), tactics_(tactics), audit_(audit) {}

  // Plays the phase and notes it in the history, also if a Stop ends it.
  Phase play(PhaseKind kind, std::size_t round);

  const Cases& audited() const { return audited_; }
  std::vector<Stage> take_stages() { return std::move(stages_); }

 private:
  // The active processes, each at its next critical event or at the end of the phase.
  struct Split {
    NextEvents::Poised poised;
    std::vector<ProcessId> waiting;
  };

  void read_phase();
  void write_phase();
  void comparison_phase();
  void regularization_phase();

  bool step_or_end(Split split);
  Plan choose(const NextEvents& next, std::span<const ProcessId> waiting, std::size_t active);
  void note_step(std::optional<Scene> scene, PhaseStep step);
  void audit(Demand demand, std::optional<ProcessId> exposed = std::nullopt);
  bool some_will_compare() const;
  bool goes_on() const { return history_.active().size() >= 2; }

  const ProgramPtr& program_;
  Computation& c_;
  History& history_;
  Tactics tactics_;
  bool audit_;
  Cases audited_;

  std::uint64_t critical_ = 0;  // Of each survivor under the paper's tactics: l_i + s + t.
  std::uint64_t drains_ = 0;    // Its completed fences and comparisons.

  Phase phase_;
  Milestone step_begin_;
  std::vector<std::pair<std::size_t, PhaseStep>> steps_;  // Of this phase, with their positions.
  std::vector<Stage> stages_;
};

}  // namespace adversary::fences
