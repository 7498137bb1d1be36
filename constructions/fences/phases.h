// The phases of one round. Each stops early when fewer than two processes are active.
#pragma once

#include "constructions/erasing/history.h"
#include "constructions/erasing/plan.h"
#include "constructions/fences/construct.h"
#include "lib/verify/invisibility.h"

namespace adversary::fences {

class Phases {
 public:
  Phases(const ProgramPtr& program, ErasableComputation& c, History& history, Tactics tactics,
         bool audit)
      : program_(program), c_(c), history_(history), tactics_(tactics), audit_(audit) {}

  // Plays the phase and records it in the history, even if EarlyStop ends it.
  Phase play(PhaseKind kind, std::size_t round);

  const CaseCounts& audited() const { return audited_; }
  std::size_t unlisted_inequalities() const { return unlisted_inequalities_; }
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
  StepPlan choose(const NextEvents& next, std::span<const ProcessId> waiting, std::size_t active);
  void note_step(std::optional<StageSnapshot> snapshot, Buffers buffers, PhaseStep step);
  void pass_reasoning_to_phase();
  Buffers buffers() const;
  void audit(Conditions conditions, std::optional<ProcessId> exposed = std::nullopt);

  const ProgramPtr& program_;
  ErasableComputation& c_;
  History& history_;
  Tactics tactics_;
  bool audit_;
  CaseCounts audited_;

  std::uint64_t critical_ = 0;  // Under `paper` each survivor has this many: l_i + s + t.
  std::uint64_t drains_ = 0;    // Each survivor has completed this many fences and comparisons.

  Phase phase_;
  Checkpoint step_begin_;
  Reasoning of_phase_;
  Reasoning of_step_;
  std::size_t unlisted_inequalities_ = 0;
  std::vector<std::pair<std::size_t, Stage>> steps_;  // Each has its start position.
  std::vector<Stage> stages_;
};

}  // namespace adversary::fences
