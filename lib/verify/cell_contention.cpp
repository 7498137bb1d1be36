#include "lib/verify/cell_contention.h"

#include <map>
#include <set>

#include "lib/machine/machine.h"

namespace adversary {
namespace {

Contenders most_at_one_cell(const std::map<CellId, std::vector<ProcessId>>& by_cell) {
  Contenders most;
  for (const auto& [cell, processes] : by_cell) {
    if (processes.size() > most.processes.size()) most = {cell, processes};
  }
  return most;
}

// The step is tried on copies, as only its effect tells whether a comparison writes.
bool next_step_stores(const Machine& machine, ProcessId p) {
  const Step step = machine.poised(p);
  Processor own = machine.processor(p);
  CellState cell = machine.cell(step.cell);
  try {
    return access_memory(machine.program(), machine.model(), {p}, step, own, cell).stored;
  } catch (const CutShort&) {
    return false;
  }
}

}  // namespace

CellContention contention_at_end(const Witness& witness) {
  Machine machine(witness.program, witness.memory);
  std::set<ProcessId> moved;  // All others are poised at `try`, which uses no cell.
  for (const Move& move : witness.moves) {
    machine.apply(move);
    moved.insert(move.process);
  }

  std::map<CellId, std::vector<ProcessId>> writers;
  std::map<CellId, std::vector<ProcessId>> accessors;
  for (const ProcessId p : moved) {
    const std::optional<CellId> cell = machine.poised(p).touched();
    if (!cell) continue;
    accessors[*cell].push_back(p);
    if (next_step_stores(machine, p)) writers[*cell].push_back(p);
  }
  return {most_at_one_cell(writers), most_at_one_cell(accessors)};
}

}  // namespace adversary
