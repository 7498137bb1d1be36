// --timeout, --max-memory and Ctrl-C.
#pragma once

#include "apps/command/command.h"

namespace adversary::command {

// From now on, a signal that ends the program first removes the half-written output file.
void remove_draft_on_signals();

// Adds --timeout and --max-memory.
void add_limits(Command& command);

// A signal interrupts the budget, and a second ends the program. If the work does not hand over
// within the margin, `give_up` is told why, on another thread, and must end it. Neither leaves a
// draft.
Budget enforce_limits(const Arguments& arguments, std::function<void(Halt)> give_up);

// If it was Ctrl-C that halted the work, lifts that, as if it had never been pressed.
bool forgive_interrupt();

// The work is done: a slow reader of the output is no reason to give up.
void lift_limits();

}  // namespace adversary::command
