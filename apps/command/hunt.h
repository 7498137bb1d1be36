// What `hunt` shares with `sweep hunt`, and with the commands that point to it.
#pragma once

#include "apps/command/command.h"
#include "apps/pursuit/pursuit.h"
#include "constructions/proof/terms.h"

namespace adversary::command {

// --cost, --memory, --passages, --effort, --seed and --no-exact, followed by `more`.
std::vector<Option> hunt_options(std::vector<Option> more);

hunt::Game game_of(const Arguments& arguments, ProgramPtr program);
PursuitOptions pursuit_options(const Arguments& arguments);

// The command that hunts the same locks at the same N, in these terms.
std::string hunt_command(const Arguments& arguments, std::string_view name, Cost measure,
                         bool needs_fences);

// As Terms::require_of, with that command in the message.
void require_or_suggest(const Terms& terms, const Program& program, const std::string& hunt);

}  // namespace adversary::command
