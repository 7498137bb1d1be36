// The entries of the table of commands. Each is defined in the file of its name.
#pragma once

#include "lib/commands/command.h"

namespace adversary::command {

Command bound_command();
Command check_command();
Command decode_command();
Command demo_command();
Command encode_command();
Command export_command();
Command growth_command();
Command hunt_command();
Command list_command();
Command place_fences_command();
Command play_command();
Command rank_command();
Command report_command();
Command run_command();
Command show_command();
Command sweep_hunt_command();
Command sweep_run_command();
Command trace_command();
Command verify_command();
Command view_command();
Command worst_command();

// There is one of each for every construction.
Command construct_command(const Adversary& adversary);
Command sweep_command(const Adversary& adversary);

}  // namespace adversary::command
