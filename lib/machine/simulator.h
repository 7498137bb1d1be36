// Runs one execution from the initial state. It applies moves, checks for violations, and can undo
// moves. `run`, `play` and the toolkit only choose the moves.
#pragma once

#include "lib/machine/judge.h"
#include "lib/machine/machine.h"

namespace adversary {

class Simulator {
 public:
  struct Violation {
    Outcome outcome = Outcome::ok;
    std::optional<ProcessId> victim;
    std::optional<std::size_t> cycle_start;
  };
  // Holds the part of the state that a move overwrites.
  struct Undo {
    Processor processor;
    std::optional<CellId> id;
    CellState cell;
    Occupancy occupancy;
  };

  // Unless `watches` is set, ghosts and invariants are checked only later, in the finished witness.
  Simulator(const ProgramPtr& program, MemoryModel model, bool watches);

  const ProgramPtr& program() const { return program_; }
  const Machine& machine() const { return machine_; }
  const std::vector<Move>& moves() const& { return moves_; }
  std::vector<Move> moves() && { return std::move(moves_); }
  const std::optional<Violation>& finding() const { return finding_; }

  Undo undo_for(const Move& move) const;
  // The move must be enabled. If this throws CutShort, the move is not recorded, but the machine is
  // restored only if the move's `undo` was given.
  Event apply(const Move& move, const Undo* undo = nullptr);
  // Takes back the last move, and any finding.
  void take_back(const Undo& undo);
  // Returns the event that the move would cause, without making it. It throws as apply() does.
  Event try_out(const Move& move) const;
  // Like try_out(), but without the local work after the step, so `changed_state` is not set.
  Event preview(const Move& move) const;

  // Returns whether p is at an algorithm error, and if so records the finding. apply() cannot see
  // an error that comes before a process's first step.
  bool judge_fault(ProcessId p);
  // The moves from index `start` on must form a cycle, and must have been added to `cycle`. Returns
  // whether they are a livelock. It is recorded as a finding, unless an assumption about ghosts
  // keeps the cycle from repeating.
  bool judge_cycle(std::size_t start, const Cycle& cycle, const std::set<ProcessId>& crashed = {});

  // Replays all moves with the lock's ghosts and invariants, and calls `after` after each.
  Monitor replay_watched(const std::function<void(const Monitor&)>& after = {}) const;

 private:
  bool can_repeat(std::size_t start) const;
  Undo copy_for_trial(const Move& move) const;
  void restore(ProcessId p, const Undo& undo);

  ProgramPtr program_;
  Machine machine_;
  bool watches_;
  std::vector<Move> moves_;
  Occupancy occupancy_;
  std::optional<Violation> finding_;
  std::optional<Monitor> monitor_;  // A monitor cannot undo, so it is rebuilt after take_back().
};

}  // namespace adversary
