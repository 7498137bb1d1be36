// An execution in any memory model that can be wound back, and knows whose writes each step read.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "lib/machine/monitor.h"
#include "lib/witness/witness.h"

namespace adversary::toolkit {

class Tape {
 public:
  using Place = std::uint32_t;  // Of a step.
  static constexpr Place nowhere = UINT32_MAX;

  struct Frame {
    Move move;
    Event event;
    absl::InlinedVector<Place, 2> seen;  // The others' writes that it read.
  };
  struct Finding {
    Outcome outcome = Outcome::ok;
    std::optional<ProcessId> victim;
    std::optional<std::size_t> cycle_start;
  };

  Tape(ProgramPtr program, MemoryModel memory);

  const ProgramPtr& program() const { return program_; }
  const Machine& machine() const { return machine_; }
  std::size_t size() const { return frames_.size(); }
  const Frame& operator[](std::size_t place) const { return frames_[place]; }
  const std::set<ProcessId>& active() const { return active_; }
  // Of its latest `try`.
  Place began(ProcessId p) const { return own(p).began; }
  // The writes that a read of the cell may get: the last to be stored, and those that are open.
  absl::InlinedVector<Place, 2> writes_in(CellId cell) const;

  const std::optional<Finding>& finding() const { return finding_; }
  void note_finding(const Finding& finding) { finding_ = finding; }

  // These three throw CutShort, and then change nothing. The machine must allow the move.
  Frame preview(const Move& move) const;  // Without what the process then does on its own.
  Event try_out(const Move& move);
  void make(const Move& move);
  // Whether the steps from this one on, which are a cycle of the lock's own state, can repeat for
  // ever. An assumption about ghosts may forbid that.
  bool can_repeat(std::size_t start) const;
  // The ghost cells that have changed at some step, with their present values.
  std::map<CellId, Value> ghosts() const;
  void wind_back(std::size_t size);

 private:
  struct Own {
    Place began = nowhere;
    Place invoked = nowhere;
  };
  // What a step replaced.
  struct Undo {
    Processor processor;
    Own own;
    std::optional<CellId> id;
    CellState cell;
    Place stored = nowhere;
  };

  Own own(ProcessId p) const;
  Place stored(CellId cell) const;
  Undo before(const Move& move) const;
  void restore(ProcessId p, const Undo& undo);
  Event apply(const Move& move, const Undo& undo);
  Monitor replayed_monitor() const;
  void watch(const Move& move);
  absl::InlinedVector<Place, 2> seen_by(const Event& event) const;

  ProgramPtr program_;
  Machine machine_;
  std::deque<Frame> frames_;
  std::deque<Undo> undos_;
  absl::flat_hash_map<ProcessId, Own> owns_;
  absl::flat_hash_map<CellId, Place> stored_;
  std::set<ProcessId> active_;
  std::uint32_t inside_ = 0;
  std::optional<Finding> finding_;
  std::optional<Monitor> monitor_;  // It cannot be wound back, so it is made anew.
};

}  // namespace adversary::toolkit
