// Burns and Lynch's covering argument (Kim's Theorem 2.12): N processes need N registers. It is
// written on the public headers alone, as a user's construction would be.
#pragma once

#include <adversary/toolkit.h>

namespace adversary::registers {

struct Round {
  std::string cell;           // The one that its newcomer came to cover.
  std::uint64_t hidings = 0;  // The block writes that it took, those for covering again included.
  std::uint64_t insertions = 0;  // How often a newcomer's steps were put in at an earlier time.
  std::size_t length = 0;        // Of the computation afterwards.
};

struct Options {
  bool is_greedy = true;  // Otherwise it hides just as the proof does.
  std::function<void(const std::vector<Round>&)> after_round = {};
};

// From the initial state on atomic memory. It ends with a cell covered in each round, or with a
// finding. At a limit, it takes back the round that was under way.
std::vector<Round> construct(toolkit::Computation& c, const Options& options = {});

}  // namespace adversary::registers
