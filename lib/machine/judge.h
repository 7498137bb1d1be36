// Decides which states and cycles violate a property. Every strategy uses these rules, and only the
// verifier has its own.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <set>

#include "lib/machine/memory.h"
#include "lib/machine/monitor.h"
#include "lib/machine/outcome.h"

namespace adversary {

// Counts the holders of the lock. Use follow() along an execution, or add() for each process.
class Occupancy {
 public:
  void follow(Op op) { inside_ += (op == Op::enter ? 1 : 0) - (op == Op::exit ? 1 : 0); }

  // For `release`, a process counts as inside until its guarded write is stored. A buffered write
  // of the entering process is no violation, as that process reads its own buffer.
  void add(Section section, GuardedWrite guarded, bool has_just_entered) {
    if (section == Section::critical) ++inside_;
    if (section != Section::critical && guarded.is_buffered()) ++outside_and_unreleased_;
    misses_a_write_ = misses_a_write_ || (guarded.is_buffered() && !has_just_entered);
  }

  bool violates_exclusion(std::uint32_t admits) const { return inside_ > admits; }
  bool violates_release(std::uint32_t admits) const {
    return misses_a_write_ && inside_ + outside_and_unreleased_ > admits;
  }

 private:
  std::uint32_t inside_ = 0;
  std::uint32_t outside_and_unreleased_ = 0;
  bool misses_a_write_ = false;
};

// Returns the violation that a move caused, or `ok`. `mover` is the state of the moving process
// after the move. `monitor` may be null.
inline Outcome judge_move(const Program& program, Op op, Occupancy& occupancy,
                          const ProcessState& mover, const Monitor* monitor) {
  occupancy.follow(op);
  if (op == Op::enter && occupancy.violates_exclusion(program.admits()))
    return Outcome::exclusion_violated;
  if (mover.is_faulted()) return Outcome::algorithm_error;
  return monitor != nullptr && monitor->breach() ? outcome_of(*monitor->breach()) : Outcome::ok;
}

constexpr bool is_progress(Op op) { return op == Op::enter || op == Op::rem; }
// Weak fairness owes a step to a process in such a section, unless it has crashed.
constexpr bool is_owed_a_step(Section section) { return section != Section::remainder; }

// Records which processes step and which buffers commit in a cycle, to decide whether it is fair.
class Cycle {
 public:
  // A process has one buffer, or one for each cell.
  using Buffer = std::pair<ProcessId, CellId>;

  explicit Cycle(MemoryModel model) : model_(model) {}

  Buffer buffer_of(ProcessId p, CellId cell) const {
    return {p, buffers_by_cell(model_) ? cell : CellId{}};
  }

  void add(ProcessId p, Op op, CellId cell) {
    if (op == Op::commit) committing_.insert(buffer_of(p, cell));
    if (op != Op::commit) stepping_.insert(p);
    makes_progress_ = makes_progress_ || is_progress(op);
  }

  bool has_step_of(ProcessId p) const { return stepping_.contains(p); }
  const std::set<Buffer>& committing() const { return committing_; }

  // A cycle may be fair to a process only on the assumption that the process has crashed. Its
  // buffers must drain even after a crash.
  enum class Fairness : std::uint8_t { fair, only_if_crashed, unfair };
  Fairness fairness_to(const Program& program, ProcessId p, const Processor& own) const {
    for (const BufferedWrite& write : own.buffer) {
      if (!committing_.contains(buffer_of(p, write.cell))) return Fairness::unfair;
    }
    return is_owed_a_step(section(program, own.state)) && !has_step_of(p)
               ? Fairness::only_if_crashed
               : Fairness::fair;
  }

  // Returns whether the cycle is fair and nobody enters or finishes in it. `processors` holds pairs
  // of an id and a Processor, and must include every process that has ever moved.
  template <typename Processors>
  bool is_livelock(const Program& program, const Processors& processors,
                   const std::set<ProcessId>& crashed = {}) const {
    return !makes_progress_ && std::ranges::all_of(processors, [&](const auto& entry) {
      const Fairness fairness = fairness_to(program, entry.first, entry.second);
      return fairness == Fairness::fair ||
             (fairness == Fairness::only_if_crashed && crashed.contains(entry.first));
    });
  }

 private:
  MemoryModel model_;
  absl::flat_hash_set<ProcessId> stepping_;
  std::set<Buffer> committing_;
  bool makes_progress_ = false;
};

}  // namespace adversary
