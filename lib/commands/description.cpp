// Describes the table of commands to the front ends.
#include "lib/commands/table.h"

namespace adversary {

std::vector<CommandInfo> commands() { return {command::table().begin(), command::table().end()}; }

std::string group_summary(std::string_view group) {
  if (group == "construct") return "Run a lower-bound proof against a lock";
  return group == "sweep" ? "Repeat an experiment over many N, and fit its growth" : "";
}

std::string version() { return ADVERSARY_VERSION; }

}  // namespace adversary
