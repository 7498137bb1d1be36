#include "lib/witness/breach.h"

#include "lib/base/errors.h"
#include "lib/machine/monitor.h"

namespace adversary {

std::optional<Witness> cut_at_breach(const Witness& witness, const Heartbeat& heartbeat) {
  if (!witness.program->is_watched()) return std::nullopt;
  Witness cut = witness.prefix(0);
  Monitor monitor(witness.program->watched(), witness.memory);
  // A CutShort from the callback does not come from the lock, so it is rethrown.
  bool in_heartbeat = false;
  const auto keep = [&](const Move& move) {
    cut.moves.push_back(move);
    in_heartbeat = true;
    if (heartbeat) heartbeat();
    in_heartbeat = false;
  };
  try {
    std::uint64_t at_cycle_start = 0;
    for (std::size_t at = 0; at < witness.moves.size() && !monitor.breach(); ++at) {
      if (witness.cycle_start == at) at_cycle_start = monitor.hash();
      monitor.take(witness.moves[at]);
      keep(witness.moves[at]);
    }
    if (witness.cycle_start && !monitor.breach() && monitor.hash() != at_cycle_start)
      monitor.repeat(std::span(witness.moves).subspan(*witness.cycle_start), keep);
    const bool ends_in_finding = cut.moves.size() == witness.moves.size() &&
                                 is_finding(witness.outcome) && !witness.cycle_start;
    if (!monitor.breach() || ends_in_finding) return std::nullopt;
    cut.outcome = outcome_of(*monitor.breach());
    if (!cut.moves.empty()) cut.victim = cut.moves.back().process;
  } catch (const CutShort& limit) {
    if (in_heartbeat) throw;
    cut.end_at(limit);
    if (cut.assumption.empty()) cut.moves.resize(std::min(cut.moves.size(), witness.moves.size()));
  }

  for (const Annotation& note : witness.annotations) {
    if (note.before < cut.moves.size()) cut.annotations.push_back(note);
  }
  return cut;
}

}  // namespace adversary
