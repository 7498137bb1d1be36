// The files that `save` writes and `load` reads.
#pragma once

#include "apps/play/game.h"

namespace adversary::play {

// The end of the name chooses among a witness, a page, a figure and a script. Throws Error.
void save_game(const Game& game, const std::string& path);

// From a witness, a script, or a page that `save` wrote, or from so many of its steps. A script
// that does not name its lock is played on that of the `present` game, which may be null. Throws
// InvalidWitness, InputError or Error.
Game load_game(const std::string& path, std::optional<std::uint64_t> steps,
               const Game::Options& options, const Game* present);

}  // namespace adversary::play
