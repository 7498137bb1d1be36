// Whether a process, run alone from here, would only go round a loop.
#pragma once

#include <optional>

#include "lib/hunt/dense_machine.h"

namespace adversary::hunt {

struct SoloLoop {
  struct Visit {
    Slot slot{};
    bool writes = false;  // Or tries to.
  };

  std::uint64_t steps = 0;  // Also those that it took to find that there is none.
  bool is_closed = false;
  bool is_charged = false;  // Were it the victim, its next turn of the loop would cost.
  std::vector<Visit> visits;
};

// Looks no further than `most_steps`, and changes nothing in the arena.
void find_solo_loop(DenseMachine& machine, Seat seat, std::uint64_t most_steps, SoloLoop& loop);

}  // namespace adversary::hunt
