// What a policy is shown of each move.
#pragma once

#include "lib/hunt/policy.h"
#include "lib/hunt/waiters.h"

namespace adversary::hunt {

struct Preview {
  Situation situation;
  Move::Kind kind = Move::Kind::step;
  std::optional<Value> choice;
  std::uint32_t pending = 0;
  bool is_idle = false;  // It changes neither the process nor memory.
  bool matters = false;  // It is charged to the victim, or hurts it.
};

class Features {
 public:
  Features(DenseMachine& machine, const Waiters& waiters);

  // A site is named by its place in the source, and by which copy of that it is.
  std::uint32_t site_of(Seat seat) const { return sites_[machine_[seat].own.state.pc]; }
  // `turn` is Situation::turn.
  Situation situation_of(Seat seat, Move::Kind kind, std::uint32_t turn) const;
  // Completes the preview, which has that situation. It throws FailedAssumption if the value that
  // the move would read leads to one.
  void complete(Seat seat, const Policy& policy, Preview& preview);

 private:
  void choose_variant(Seat seat, const Policy& policy, Preview& preview) const;

  DenseMachine& machine_;
  const Waiters& waiters_;
  std::vector<std::uint32_t> sites_;  // By instruction.
};

}  // namespace adversary::hunt
