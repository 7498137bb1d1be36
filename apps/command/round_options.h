// The options that `construct` and `sweep` share for the constructions that go round by round.
#pragma once

#include "apps/command/command.h"
#include "constructions/all/adversaries.h"

namespace adversary::command {

inline std::vector<Option> with_round_options(std::vector<Option> more) {
  more.insert(more.begin(), {{"--tactics", "greedy (default), or paper for the printed thresholds"},
                             {"--rounds", "The most rounds to play (100)"},
                             {"--seed", "Fixes the lock's coins, if it has any (0)"},
                             {"--max-steps", "Stop after this many steps (20000000 + 512 N)"}});
  return more;
}

inline RoundOptions round_options(const Arguments& arguments) {
  RoundOptions options{.progress = show_progress};
  options.tactics = arguments.choice("--tactics", tactics_names, options.tactics);
  options.rounds = arguments.number("--rounds", options.rounds, 0, UINT32_MAX);
  if (arguments.has("--max-steps")) options.max_steps = arguments.number("--max-steps", 0, 1);
  return options;
}

}  // namespace adversary::command
