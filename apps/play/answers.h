// What `play` says to a command, for a person and for a program.
#pragma once

#include "apps/play/game.h"

namespace adversary::play {

struct Reply {
  std::string text;
  JsonObject json;
  bool has_changed = false;  // The computation.
};

// Any but `quit`. Throws as the game does.
Reply obey(Game& game, const Sentence& sentence);

// The active processes, and as many others as make a short list.
toolkit::Processes worth_showing(const Game& game, std::size_t most);
Reply poised_steps(const Game& game, const toolkit::Processes& processes);

inline constexpr std::size_t most_in_a_table = 16;
inline constexpr std::size_t most_in_json = 256;

}  // namespace adversary::play
