// Handles Ctrl-C and other signals, and ends work that overruns its limits.
#pragma once

#include "lib/base/budget.h"

namespace adversary::command {

// From now on, a signal that ends the program first removes the half-written output file.
void remove_draft_on_signals();

// From now on the first signal interrupts the budget, and a second ends the program. If the work
// does not return soon after a halt, `give_up` is called on another thread and must end the
// program. In both cases a half-written output file is removed.
void enforce_limits(const Budget& budget, std::function<void(Halt)> give_up);

// Undoes a halt that Ctrl-C caused. Returns whether the work may continue.
bool clear_interrupt();

// Call this when the work is done, so that a slow reader of the output cannot cause a timeout.
void lift_limits();

}  // namespace adversary::command
