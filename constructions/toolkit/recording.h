// An execution that keeps what each step replaced, and knows whose writes each step read.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "lib/machine/simulator.h"
#include "lib/witness/witness.h"

namespace adversary::toolkit {

class Recording {
 public:
  using StepIndex = std::uint32_t;  // Of a step.
  static constexpr StepIndex nowhere = UINT32_MAX;

  struct Frame {
    Move move;
    Event event;
    absl::InlinedVector<StepIndex, 2> seen;  // The others' writes that it read.
  };
  Recording(const ProgramPtr& program, MemoryModel memory) : simulator_(program, memory, true) {}

  const ProgramPtr& program() const { return simulator_.program(); }
  const Machine& machine() const { return simulator_.machine(); }
  std::size_t size() const { return frames_.size(); }
  const Frame& operator[](std::size_t place) const { return frames_[place]; }
  const std::set<ProcessId>& active() const { return active_; }
  // Of its latest `try`.
  StepIndex began(ProcessId p) const { return own(p).began; }
  // The writes that a read of the cell may get: the last to be stored, and those that are open.
  absl::InlinedVector<StepIndex, 2> writes_in(CellId cell) const;

  const std::optional<Simulator::Finding>& finding() const { return simulator_.finding(); }
  const Simulator& simulator() const { return simulator_; }
  bool judge_fault(ProcessId p) { return simulator_.judge_fault(p); }
  // The steps from this one on lead back to the state before them. See Simulator::judge_cycle().
  bool judge_cycle(std::size_t start, const std::set<ProcessId>& crashed);

  // These two throw CutShort, and then change nothing. The machine must allow the move.
  Frame preview(const Move& move) const;  // Without what the process then does on its own.
  void make(const Move& move);

  // The ghost cells that have changed at some step, with their present values.
  std::map<CellId, Value> ghosts() const;
  void wind_back(std::size_t size);

 private:
  struct Own {
    StepIndex began = nowhere;
    StepIndex invoked = nowhere;
  };
  // What a step replaced.
  struct Undo {
    Simulator::Undo state;
    Own own;
    StepIndex stored = nowhere;
  };

  Own own(ProcessId p) const;
  StepIndex stored(CellId cell) const;
  absl::InlinedVector<StepIndex, 2> seen_by(const Event& event) const;

  Simulator simulator_;
  std::deque<Frame> frames_;
  std::deque<Undo> undos_;
  absl::flat_hash_map<ProcessId, Own> owns_;
  absl::flat_hash_map<CellId, StepIndex> stored_;
  std::set<ProcessId> active_;
};

}  // namespace adversary::toolkit
