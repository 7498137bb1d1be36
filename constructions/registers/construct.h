// Burns and Lynch's covering argument (Kim's Theorem 2.12): N processes need N registers. It is
// written on the public headers alone, as a user's construction would be.
#pragma once

#include <adversary/toolkit.h>

namespace adversary::registers {

struct Round {
  std::string cell;                // The round's new process covers this cell.
  std::uint64_t block_writes = 0;  // This includes those needed to cover cells again.
  std::uint64_t insertions = 0;    // This counts runs that were spliced in at an earlier point.
  std::size_t length = 0;          // This is the computation's length after the round.
};

struct Options {
  bool is_greedy = true;  // If false, every block write is of all covered cells, as in the proof.
  std::function<void(const std::vector<Round>&)> after_round = {};
};

// The computation must be in its initial state, on atomic memory. Each round covers one more cell,
// until the lock shows a fault. At a limit, the unfinished round is taken back.
std::vector<Round> construct(toolkit::Computation& c, const Options& options = {});

}  // namespace adversary::registers
