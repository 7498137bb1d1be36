// Takes the commands of `play` from standard input.
#pragma once

#include "lib/play/session.h"

namespace adversary::play {

// Answers lines with JSON, or else shows a prompt at a terminal, or else reads a script. The result
// is that of Host::converse.
std::optional<std::string> converse(Session& session, bool as_json);

}  // namespace adversary::play
