// The one table of commands. Every front end goes through it.
#pragma once

#include "lib/commands/command.h"

namespace adversary::command {

// The commands are in the order of their names.
const std::vector<Command>& table();
// Throws InputError.
const Command& command_named(std::string_view name);

// Runs a command in a ValueScope of its own. Throws a Failure or an Error if there is no result.
Report execute(std::string_view name, std::span<const Argument> given, const Limits& limits,
               const Wanted& wanted, const Host& host);

}  // namespace adversary::command
