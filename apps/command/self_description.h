// The manual page and the shell completion, made from the subcommands' own declarations.
#pragma once

#include <string>

namespace adversary::command {

std::string manual_page();
std::string bash_completion();

}  // namespace adversary::command
