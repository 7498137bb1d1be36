// Plays a script, or answers lines with JSON. Both end at `quit`, at the end of their input, or at
// a limit.
#pragma once

#include <iosfwd>

#include "lib/play/session.h"

namespace adversary::play {

// Returns a line for each warning that has not been shown yet.
std::string warning_lines(Session& session);
std::string table_of_processes(const Session& session);

// Returns the transcript, which without a path is that of an empty script. The script ends at the
// first move after a finding. An invalid command throws InputError with its line number.
std::string run_script(Session& session, const std::optional<std::string>& path);

// Answers each line, except `quit`, with one JSON object. Returns whether it stopped before the end
// of the input, in which case the caller must answer the last line.
bool run_json_lines(Session& session, std::istream& in, std::ostream& out);

}  // namespace adversary::play
