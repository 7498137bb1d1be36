// Executes the commands of `play`, and formats their replies as text and as JSON.
#pragma once

#include "lib/play/session.h"

namespace adversary::play {

struct Reply {
  std::string text;
  JsonObject json;
  bool has_changed = false;  // The command changed the execution.
};

// Executes any command except `quit`. Throws what Session throws.
Reply execute(Session& session, const PlayCommand& command);

// Picks up to `most` processes: the last one that moved, then active ones, then any others.
toolkit::Processes processes_to_show(const Session& session, std::size_t most);
Reply poised_steps(const Session& session, const toolkit::Processes& processes);

inline constexpr std::size_t max_in_table = 16;
inline constexpr std::size_t max_in_json = 256;

}  // namespace adversary::play
