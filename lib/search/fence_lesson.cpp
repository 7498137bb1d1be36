#include "lib/search/fence_lesson.h"

#include <algorithm>

#include "lib/machine/machine.h"

namespace adversary::search {
namespace {

// Plays a witness again as if some writes had a fence: the process drains its buffers before its
// next step. If every step returns what it did before, the finding stands.
class Rehearsal {
 public:
  explicit Rehearsal(const Witness& witness) : witness_(witness), sites_(*witness.program) {
    Machine machine(witness.program, witness.memory);
    for (const Move& move : witness.moves) {
      if (witness.cycle_start == steps_.size()) at_cycle_ = machine;
      const Position position = position_of(machine.program(), machine.state(move.process));
      const Event event = machine.apply(move);
      steps_.push_back(
          {move, event, event.op == Op::write ? sites_.write_at(position) : std::nullopt});
    }
    // Fences in the cycle's first turn may act in its second.
    for (std::size_t at = witness.cycle_start.value_or(witness.moves.size());
         at < witness.moves.size(); ++at)
      steps_.push_back(steps_[at]);
  }

  const FenceSites& sites() const { return sites_; }

  bool survives(const std::set<std::uint32_t>& more_fences) const {
    // These two look at where a process is, which a fence delays.
    const bool is_delicate =
        witness_.outcome == Outcome::order_violated || witness_.program->is_watched();
    Machine machine(witness_.program, witness_.memory);
    std::set<ProcessId> at_fence;
    std::multiset<std::pair<ProcessId, CellId>> committed_early;
    for (std::size_t at = 0; at < steps_.size(); ++at) {
      const auto& [move, event, write] = steps_[at];
      const ProcessId p = move.process;
      if (witness_.cycle_start == at && machine != *at_cycle_) return false;
      if (event.op == Op::commit) {
        const auto early = committed_early.find({p, event.cell});
        const std::vector<BufferedWrite>& buffer = machine.processor(p).buffer;
        const auto place = static_cast<std::uint32_t>(
            std::ranges::find(buffer, event.cell, &BufferedWrite::cell) - buffer.begin());
        if (early == committed_early.end()) {
          machine.apply({p, Move::Kind::commit, place});
        } else {
          committed_early.erase(early);
        }
        continue;
      }
      for (const bool drains = at_fence.erase(p) > 0; drains && machine.buffered(p) > 0;) {
        if (at >= witness_.cycle_start.value_or(SIZE_MAX)) return false;
        committed_early.emplace(p, machine.apply({p, Move::Kind::commit}).cell);
      }
      if (!gives_same(machine, move, event)) return false;
      if (write && more_fences.contains(*write)) at_fence.insert(p);
      if (is_delicate && !at_fence.empty()) return false;
    }
    return true;
  }

 private:
  struct Taken {
    Move move;
    Event event;
    std::optional<std::uint32_t> write;
  };

  // Asked before the step, as another value might lead to an assumption that fails.
  static bool gives_same(Machine& machine, const Move& move, const Event& event) {
    if (reads_cell(event.op)) {
      Value value = machine.value(event.cell);
      for (const BufferedWrite& write : machine.processor(move.process).buffer)
        value = write.cell == event.cell ? write.value : value;
      if (value != event.value) return false;
    }
    machine.apply(move);
    return true;
  }

  const Witness& witness_;
  FenceSites sites_;
  std::vector<Taken> steps_;
  std::optional<Machine> at_cycle_;
};

}  // namespace

std::set<std::uint32_t> writes_to_blame(const Witness& witness,
                                        const std::set<std::uint32_t>& fenced) {
  const Rehearsal rehearsal(witness);
  std::set<std::uint32_t> harmless;
  std::set<std::uint32_t> blamed;
  for (const std::uint32_t write : rehearsal.sites().writes()) {
    if (fenced.contains(write)) continue;
    harmless.insert(write);
    if (!rehearsal.survives(harmless)) blamed.insert(harmless.extract(write));
  }
  return blamed;
}

}  // namespace adversary::search
