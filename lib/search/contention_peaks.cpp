#include "lib/search/contention_peaks.h"

#include <fmt/core.h>

#include "lib/search/state_space.h"

namespace adversary::search {
namespace {

// Counts the processes that contend for each cell, in one state at a time.
class ContenderCount {
 public:
  explicit ContenderCount(const StateSpace& space)
      : space_(space), slots_(space.program().n()), counts_(space.transitions().slots().size()) {}

  // Returns the most processes that are enabled to use one cell in this way.
  std::uint32_t most(std::uint32_t node, CellUse use) {
    std::uint32_t most = 0;
    for (std::uint32_t p = 0; p < slots_.size(); ++p) {
      const std::uint32_t slot = space_.transitions().steps(p, space_.local_number(node, p)).slot;
      slots_[p] = slot;
      if (slot != 0 && (use == CellUse::access || writes(node, p, slot)))
        most = std::max(most, ++counts_[slot]);
    }
    for (const std::uint32_t slot : slots_) counts_[slot] = 0;
    return most;
  }

 private:
  bool writes(std::uint32_t node, std::uint32_t p, std::uint32_t slot) const {
    const Program& program = space_.program();
    const Step step = poised(program, ProcessId{p}, space_.local(node, p).processor.state);
    return makes_use(program, step, space_.value(node, slot), CellUse::write);
  }

  const StateSpace& space_;
  std::vector<std::uint32_t> slots_;   // This is indexed by process.
  std::vector<std::uint32_t> counts_;  // This is indexed by slot, and is all 0 between calls.
};

}  // namespace

bool makes_use(const Program& program, const Step& step, Value value, CellUse use) {
  if (use == CellUse::access) return true;
  try {
    return stored_by(program, step, value).has_value();
  } catch (const CutShort&) {  // A primitive that cannot be computed stores nothing.
    return false;
  }
}

void require_atomic_for_contention(MemoryModel memory) {
  if (memory != MemoryModel::atomic)
    throw InputError(fmt::format(
        "write and access contention are defined for atomic memory, not for {}", name(memory)));
}

ContentionPeaks::ContentionPeaks(const ProgramPtr& program, const std::string& made_by) {
  for (ContentionPeak& peak : peaks_) peak.witness = {.program = program, .made_by = made_by};
}

// The nodes are in breadth-first order, so the first with a count has a shortest path.
void ContentionPeaks::scan(const StateSpace& space) {
  constexpr std::uint32_t nodes_between_polls = 1U << 18;
  struct Greatest {
    std::uint32_t processes = 0;
    std::uint32_t node = 0;
  };
  Greatest writers;
  Greatest accessors;
  ContenderCount count(space);
  for (std::uint32_t node = 1; node < space.size() && writers.processes < space.program().n();
       ++node) {
    if (node % nodes_between_polls == 0 && space.budget().halted()) {
      was_halted_ = true;
      break;
    }
    const std::uint32_t accessing = count.most(node, CellUse::access);
    if (accessing > accessors.processes) accessors = {accessing, node};
    // Every writer is an accessor, so most states need no look at their steps.
    if (accessing <= writers.processes) continue;
    const std::uint32_t writing = count.most(node, CellUse::write);
    if (writing > writers.processes) writers = {writing, node};
  }

  for (const CellUse use : cell_uses) {
    const auto [processes, node] = use == CellUse::write ? writers : accessors;
    ContentionPeak& peak = (*this)[use];
    if (processes < peak.processes) continue;
    Witness witness = space.witness(space.path_to(node), Outcome::ok);
    witness.made_by = peak.witness.made_by;
    if (peak.is_beaten_by(processes, witness.moves.size())) peak = {processes, std::move(witness)};
  }
}

}  // namespace adversary::search
