#include "lib/search/beginnings.h"

#include <fmt/core.h>

#include "lib/base/errors.h"

namespace adversary::search {

std::vector<ProgramPtr> beginnings_of(const ProgramPtr& program) {
  std::vector<std::map<std::string, Value>> all(1);
  for (const auto& [cell, choices] : program->open_starts(max_beginnings)) {
    if (all.size() * choices.size() > max_beginnings)
      throw InputError(
          fmt::format("{} has more than {} initial states", program->name(), max_beginnings));
    for (const auto& others : std::exchange(all, {})) {
      for (const Value value : choices) all.emplace_back(others)[program->cell_name(cell)] = value;
    }
  }
  if (all.size() == 1) return {program};
  std::vector<ProgramPtr> programs;
  programs.reserve(all.size());
  for (auto& initial : all) programs.push_back(program->starting_with(std::move(initial)));
  return programs;
}

void add_coverage(Verdict& all, const Verdict& more) {
  all.states += more.states;
  all.is_whole = all.is_whole && more.is_whole;
  all.bounds_touched.insert(more.bounds_touched.begin(), more.bounds_touched.end());
  all.assumed.insert(more.assumed.begin(), more.assumed.end());
  all.taken.insert(more.taken.begin(), more.taken.end());
  all.overlapped.insert(more.overlapped.begin(), more.overlapped.end());
}

}  // namespace adversary::search
