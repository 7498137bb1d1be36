// One execution from the initial state. It applies a move, judges where that leads, and can take it
// back. `run`, `play` and the toolkit only choose the moves.
#pragma once

#include "lib/machine/judge.h"
#include "lib/machine/machine.h"

namespace adversary {

class Simulator {
 public:
  struct Finding {
    Outcome outcome = Outcome::ok;
    std::optional<ProcessId> victim;
    std::optional<std::size_t> cycle_start;
  };
  // What a move replaces.
  struct Undo {
    Processor processor;
    std::optional<CellId> id;
    CellState cell;
    Occupancy occupancy;
  };

  // Without `watches` it leaves the ghosts and invariants to the check of the finished witness.
  Simulator(const ProgramPtr& program, MemoryModel model, bool watches);

  const ProgramPtr& program() const { return program_; }
  const Machine& machine() const { return machine_; }
  const std::vector<Move>& moves() const& { return moves_; }
  std::vector<Move> moves() && { return std::move(moves_); }
  const std::optional<Finding>& finding() const { return finding_; }

  Undo undo_for(const Move& move) const;
  // The machine must allow the move. If this throws CutShort, the move is not made; but only with
  // the move's `undo` is the machine then as it was.
  Event apply(const Move& move, const Undo* undo = nullptr);
  // Takes back the last move, and any finding.
  void take_back(const Undo& undo);
  // The event that the move would make. It throws as apply() does.
  Event try_out(const Move& move) const;

  // Notes the algorithm error of a process that has one before its first step, and returns whether
  // p has an error.
  bool judge_fault(ProcessId p);
  // The moves from this one on, of which `cycle` has been told, lead back to the state before them.
  // Returns whether they are fair and make no progress. That is noted as a finding, unless an
  // assumption about ghosts keeps them from repeating.
  bool judge_cycle(std::size_t start, const Cycle& cycle, const std::set<ProcessId>& crashed = {});

  // Follows all moves with the lock's ghosts and invariants, and calls `after` after each.
  Monitor replay_watched(const std::function<void(const Monitor&)>& after = {}) const;

 private:
  bool can_repeat(std::size_t start) const;
  void restore(ProcessId p, const Undo& undo);

  ProgramPtr program_;
  Machine machine_;
  bool watches_;
  std::vector<Move> moves_;
  Occupancy occupancy_;
  std::optional<Finding> finding_;
  std::optional<Monitor> monitor_;  // It cannot take a move back, so it is then made anew.
};

}  // namespace adversary
