// What `hunt` shares with `sweep hunt`, and with the commands that point to it.
#pragma once

#include "constructions/proof/scope.h"
#include "lib/commands/command.h"
#include "lib/hunt/hunt.h"

namespace adversary::command {

// --cost, --memory, --passages, --effort, --seed and --no-exact, followed by `more`.
std::vector<Option> hunt_options(std::vector<Option> more);

hunt::Options hunt_request(const Arguments& arguments, ProgramPtr program);

// The command that hunts the same locks at the same N, in these terms.
std::string hunt_command_line(const Arguments& arguments, std::string_view name, Cost measure,
                              bool needs_fences);

// As TheoremScope::require, with that command in the message.
void require_or_suggest(const TheoremScope& scope, const Program& program, const std::string& hunt);

}  // namespace adversary::command
