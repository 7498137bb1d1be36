// Enforces --timeout and --max-memory, and handles Ctrl-C.
#pragma once

#include "apps/command/command.h"

namespace adversary::command {

// From now on, a signal that ends the program first removes the half-written output file.
void remove_draft_on_signals();

// Adds --timeout and --max-memory.
void add_limits(Command& command);

// Returns a budget that the first signal interrupts; a second signal ends the program. If the work
// does not return soon after a halt, `give_up` is called on another thread and must end the
// program. In both cases a half-written output file is removed.
Budget enforce_limits(const Arguments& arguments, std::function<void(Halt)> give_up);

// Undoes a halt that Ctrl-C caused. Returns whether the work may continue.
bool clear_interrupt();

// Call this when the work is done, so that a slow reader of the output cannot cause a timeout.
void lift_limits();

}  // namespace adversary::command
