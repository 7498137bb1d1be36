#include "lib/witness/breach.h"

#include "lib/base/errors.h"
#include "lib/machine/monitor.h"

namespace adversary {

std::optional<Witness> cut_at_breach(const Witness& witness, const Pace& pace) {
  if (!witness.program->is_watched()) return std::nullopt;
  Witness cut{.program = witness.program,
              .memory = witness.memory,
              .made_by = witness.made_by,
              .outcome = Outcome::limit,
              .measure = witness.measure};
  Monitor monitor(witness.program->watched(), witness.memory);
  std::size_t kept = 0;
  for (; kept < witness.moves.size() && !monitor.breach(); ++kept) {
    if (pace) pace();
    try {
      monitor.take(witness.moves[kept]);
    } catch (const CutShort& limit) {
      cut.end_at(limit);
      break;
    }
  }
  const bool ends_in_finding =
      kept == witness.moves.size() && is_finding(witness.outcome) && !witness.cycle_start;
  if (cut.limit.empty() && (!monitor.breach() || ends_in_finding)) return std::nullopt;

  cut.moves.assign(witness.moves.begin(),
                   witness.moves.begin() + static_cast<std::ptrdiff_t>(kept));
  for (const Annotation& note : witness.annotations) {
    if (note.before < kept) cut.annotations.push_back(note);
  }
  if (!cut.limit.empty()) return cut;
  cut.outcome = outcome_of(*monitor.breach());
  if (kept > 0) cut.victim = cut.moves.back().process;
  return cut;
}

}  // namespace adversary
