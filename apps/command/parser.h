// Parses the command line by the table of commands.
#pragma once

#include <span>

#include "adversary/commands.h"

namespace adversary::command {

struct CommandLine {
  std::string command;  // It is empty if the user asked only for `text`, such as the help.
  std::vector<Argument> arguments;
  std::string text;
};

// Throws InputError.
CommandLine parse_command_line(std::span<char*> typed);

}  // namespace adversary::command
