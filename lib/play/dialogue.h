// The three input loops of `play`. Each returns at `quit`, at the end of its input, or at a limit.
#pragma once

#include "lib/play/session.h"

namespace adversary::play {

// Returns a line for each warning that has not been shown yet.
std::string warning_lines(Session& session);

// Returns the transcript. The script ends at the first move after a finding. An invalid command
// throws InputError with its line number.
std::string run_script(Session& session, const std::string& path);

// Answers each line of standard input, except `quit`, with one JSON object. Returns whether it
// stopped before the end of the input, in which case the caller must answer the last line.
bool run_json_lines(Session& session);

// `clear_interrupt` undoes a halt that Ctrl-C caused, and returns whether it did.
void run_prompt(Session& session, const std::function<bool()>& clear_interrupt);

}  // namespace adversary::play
