#include "lib/render/assumptions.h"

#include <fmt/core.h>

namespace adversary {

std::string kept_out_in_words(std::span<const ProcessId> kept_out, std::uint32_t n) {
  if (kept_out.empty()) return "";
  if (kept_out.size() == n)
    return "The assumption lets nobody enter, so the result says nothing of the critical "
           "section.\n";
  std::vector<std::string> names;
  for (const ProcessId p : kept_out) names.push_back(fmt::format("p{}", index(p)));
  return fmt::format("In no execution that keeps to the assumption does {} enter.\n",
                     joined(names, " or "));
}

std::string initial_values_in_words(const Program& program) {
  constexpr std::size_t most_shown = 8;
  const std::map<std::string, Value>& initial = program.configuration().initial;
  std::vector<std::string> words;
  for (const auto& [cell, value] : initial) {
    if (words.size() == most_shown)
      return fmt::format("{} and {} more", joined(words), initial.size() - most_shown);
    words.push_back(fmt::format("{} = {}", cell, to_string(value)));
  }
  return joined(words);
}

}  // namespace adversary
