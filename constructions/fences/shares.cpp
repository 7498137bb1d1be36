#include "constructions/fences/shares.h"

#include "lib/language/code.h"

namespace adversary::fences {

std::vector<CostShare> shares_of(const Witness& witness, ProcessId p) {
  const Code& code = witness.program->code();
  if (code.calls.empty()) return {};
  Machine machine(witness.program, witness.memory);
  Recount recount(*witness.program);
  std::map<std::uint32_t, CostCounts> by_call = {{0, {}}};
  // A buffered write is identified by its cell and its source line.
  std::map<std::pair<CellId, std::uint32_t>, std::uint32_t> call_of_write;
  for (const Move& move : witness.moves) {
    std::uint32_t call = move.process == p ? code.instructions[machine.state(p).pc].call : 0;
    const Event event = machine.apply(move);
    const CostCounts counted = recount.count(event);
    if (move.process != p) continue;
    if (event.op == Op::write) call_of_write[{event.cell, event.line}] = call;
    if (event.op == Op::commit) call = call_of_write[{event.cell, event.line}];
    by_call[call] += counted;
  }
  std::vector<CostShare> shares;
  for (const auto& [call, counted] : by_call) {
    if (call != 0) shares.push_back({code.calls[call - 1], counted});
  }
  if (!shares.empty()) shares.push_back({"", by_call[0]});
  return shares;
}

}  // namespace adversary::fences
