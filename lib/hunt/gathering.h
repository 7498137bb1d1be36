// Runs executions that gather processes at one cell, by holding back each that is about to use it.
#pragma once

#include "lib/hunt/dense_machine.h"
#include "lib/machine/spin.h"
#include "lib/search/contention_peaks.h"

namespace adversary::hunt {

struct GatheringPlan {
  CellSlot target = CellSlot::none;  // Without one, the run only shows which cells are shared.
  std::uint32_t participants = 1;
  std::uint64_t burst = 1;         // A process makes up to this many steps in a row.
  std::uint64_t start_odds = 1;    // One turn in so many brings in a new process.
  std::uint64_t release_odds = 1;  // One turn in so many lets a held process take its step.
  std::uint64_t patience = 1;      // The run ends after this much work without a new peak.
  std::uint64_t seed = 0;
};

class Gathering {
 public:
  Gathering(const Options& options, search::CellUse use) : machine_(options), use_(use) {}

  // Raises the peak if the run beats it. It stops at a finding, at a halt, or at `most_work`.
  void run(const GatheringPlan& plan, std::uint64_t most_work, search::ContentionPeak& peak);
  // Returns the cells of the last run without a target. Those that most processes used come first.
  std::vector<CellSlot> busiest_cells() const;

  std::uint64_t work() const { return work_; }  // This covers all runs.
  // This is the execution that ended in a finding or at an implementation limit, if one did.
  const std::optional<Witness>& ending() const { return ending_; }
  const std::set<std::string>& assumed() const { return assumed_; }

 private:
  // Holds what a process has done since it last woke or looped.
  struct Trail {
    HashCycleDetector cycles;
    std::vector<CellSlot> cells;
    std::uint64_t since = 0;
  };

  void reset(const GatheringPlan& plan);
  ProcessId participant(std::uint32_t i) const;
  std::optional<ProcessSlot> start_next();
  bool may_go_on() const;
  bool take_turn();
  void run_burst(ProcessSlot who, bool is_released);
  bool step(ProcessSlot who);
  bool contends(ProcessSlot who) const;
  bool falls_asleep(ProcessSlot who);
  void restart_trail(ProcessSlot who);
  void hold(ProcessSlot who);
  void recount_held();
  Witness execution(std::size_t moves) const;
  void end_at_finding(Outcome outcome, ProcessSlot who);

  DenseMachine machine_;
  search::CellUse use_;
  GatheringPlan plan_;
  Rng rng_{0};
  std::uint64_t first_ = 0;
  std::uint64_t stride_ = 1;
  std::uint32_t started_ = 0;
  std::vector<ProcessSlot> ready_;
  std::vector<ProcessSlot> held_;  // Each of these is enabled to use the target.
  Sleepers<CellSlot, ProcessSlot> sleepers_;
  std::vector<Trail> trails_;
  std::vector<Move> moves_;
  std::uint32_t most_held_ = 0;
  std::size_t moves_at_peak_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t work_at_peak_ = 0;
  std::uint64_t most_work_ = 0;
  std::vector<std::pair<CellSlot, ProcessSlot>> uses_;
  std::optional<Witness> ending_;
  std::set<std::string> assumed_;
};

}  // namespace adversary::hunt
