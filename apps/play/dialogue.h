// The three ways in which commands come to a game. Each returns at `quit`, at the end of its input,
// or at a limit.
#pragma once

#include "apps/play/game.h"

namespace adversary::play {

// Returns the transcript. A mistake is an InputError with its line. A move after a finding ends it.
std::string follow_script(Game& game, const std::string& path);

// On standard input and output, with one JSON object for each line but `quit`. Returns whether it
// ended before the input did, so that an answer is owed.
bool answer_lines(Game& game);

// `forgive` lifts a halt that came from Ctrl-C, and returns whether it did.
void converse(Game& game, const std::function<bool()>& forgive);

}  // namespace adversary::play
