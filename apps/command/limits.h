// --timeout, --max-memory and Ctrl-C.
#pragma once

#include "apps/command/command.h"

namespace adversary::command {

// For a command that takes limits, a signal interrupts the budget. It ends any other command at
// once, and so does a second; neither leaves a draft of a file.
Budget enforce_limits(const Arguments& arguments);

}  // namespace adversary::command
