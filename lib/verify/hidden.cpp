#include "lib/verify/hidden.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "lib/machine/machine.h"

namespace adversary {

HidingAudit check_hidden(const ProgramPtr& program, const std::vector<Move>& moves) {
  Machine whole(program, MemoryModel::atomic);
  std::vector<Event> events;
  std::map<ProcessId, std::size_t> active_since;
  for (const Move& move : moves) {
    const Event& event = events.emplace_back(whole.apply(move));
    if (event.op == Op::try_) active_since[event.process] = events.size() - 1;
    if (event.op == Op::rem) active_since.erase(event.process);
  }

  std::set<CellId> covered;
  for (const auto& [p, since] : active_since) {
    if (whole.poised(p).op != Op::write || !covered.insert(whole.poised(p).cell).second)
      return {fmt::format("p{} covers no cell of its own", index(p))};
  }
  Machine idle(program, MemoryModel::atomic);
  std::vector<CellId> hidden_writes;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    const auto since = active_since.find(event.process);
    if (since != active_since.end() && i >= since->second) {
      if (event.stored) hidden_writes.push_back(event.cell);
    } else if (idle.apply(moves[i]).value != event.value) {
      return {fmt::format("p{} has seen a coverer, at step {}", index(event.process), i + 1)};
    }
  }
  for (const CellId cell : hidden_writes) {
    if (whole.value(cell) != idle.value(cell))
      return {fmt::format("a coverer shows in {}", program->cell_name(cell))};
  }
  return {std::nullopt, {{"covering", covered.size()}, {"hiding", hidden_writes.size()}}};
}

}  // namespace adversary
