#include "constructions/regular/history.h"

#include <fmt/core.h>

namespace adversary::regular {
namespace {

constexpr std::size_t most_listed = 256;

std::string json_list(const std::vector<ProcessId>& group, std::size_t from, std::size_t to) {
  std::string text;
  for (std::size_t i = from; i < to; ++i) {
    text += fmt::format("{}{}", i == from ? "" : ",", index(group[i]));
  }
  return fmt::format("[{}]", text);
}

std::string round_note(const Computation& c, std::size_t number, const Round& round,
                       const Milestone& begin, const Milestone& end) {
  std::string lists;
  if (round.active <= most_listed) {
    lists = fmt::format(R"(,"erased_processes":{},"rolled_forward_processes":{})",
                        json_list(c.erased(), begin.erased, end.erased),
                        json_list(c.promoted(), begin.promoted, end.promoted));
  }
  return fmt::format(R"({{"note":"round","round":{},"active":{},"move":"{}","erased":{},)"
                     R"("rolled_forward":{},"vertices":{},"edges":{},"survivors":{}{}}})",
                     number, round.active, name(round.strategy), round.erased, round.rolled_forward,
                     round.vertices, round.edges, round.survivors, lists);
}

}  // namespace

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
