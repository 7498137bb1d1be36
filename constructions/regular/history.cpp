#include "constructions/regular/history.h"

namespace adversary::regular {
namespace {

constexpr std::size_t most_listed = 256;

std::vector<ProcessId> slice(const std::vector<ProcessId>& group, std::size_t from,
                             std::size_t to) {
  return {group.data() + from, group.data() + to};
}

std::string round_note(const Computation& c, std::size_t number, const Round& round,
                       const Milestone& begin, const Milestone& end) {
  JsonObject note = round_keys(JsonObject().add("note", "round"), number, round);
  if (round.active <= most_listed) {
    note.add("erased_processes", slice(c.erased(), begin.erased, end.erased))
        .add("rolled_forward_processes", slice(c.promoted(), begin.promoted, end.promoted));
  }
  return note.text();
}

}  // namespace

JsonObject round_keys(JsonObject json, std::size_t number, const Round& round) {
  json.add("round", number)
      .add("active", round.active)
      .add("move", name(round.strategy))
      .add("erased", round.erased)
      .add("rolled_forward", round.rolled_forward)
      .add("vertices", round.vertices)
      .add("edges", round.edges)
      .add("survivors", round.survivors)
      .add("promised", round.promised);
  return json;
}

void write_history(const Computation& c, const std::vector<Round>& rounds,
                   const std::vector<Milestone>& milestones, std::size_t end,
                   std::optional<std::size_t> cycle_start, Witness& witness) {
  std::size_t written = 0;
  const auto write_up_to = [&](std::size_t position) {
    for (const ProcessId p : c.schedule(written, position)) witness.moves.push_back({p});
    written = position;
  };
  for (std::size_t i = 0; i < milestones.size() && milestones[i].length < end; ++i) {
    write_up_to(milestones[i].length);
    witness.annotations.push_back(
        {witness.moves.size(),
         i < rounds.size() ? round_note(c, i + 1, rounds[i], milestones[i], milestones[i + 1])
                           : std::string(R"({"note":"ending"})")});
  }
  if (cycle_start) {
    write_up_to(*cycle_start);
    witness.cycle_start = witness.moves.size();
  }
  write_up_to(end);
}

}  // namespace adversary::regular
