// A witness step by step, with the steps that each depends on, and where the victim's cost comes
// from.
#pragma once

#include <optional>
#include <vector>

#include "lib/hunt/dense_machine.h"

namespace adversary::hunt {

struct Ledger {
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Entry {
    std::uint64_t state = 0;  // A hash of its process, before it.
    CellId cell{};
    Seat seat{};
    std::uint32_t line = 0;
    std::uint32_t source = none;  // The last store to its cell.
    std::uint32_t cause = none;   // If it is charged: the step that took away what the victim held.
    Op op = Op::try_;
    bool is_charged = false;
    bool leaves_a_trace = false;  // In memory or in a buffer.
  };

  std::vector<Entry> entries;  // They end at the first finding.
  Outcome outcome = Outcome::ok;
  std::uint64_t cost = 0;
  // The victim's costliest passage, from its `try` to its last step.
  std::uint32_t passage_begin = 0;
  std::uint32_t passage_end = 0;
  // Of the witness's cycle: whether it closes, is fair and lets nobody on; whether a further turn
  // of it costs.
  bool is_livelock = false;
  bool is_unbounded = false;
};

// Nothing if a move cannot be made.
std::optional<Ledger> ledger_of(DenseMachine& machine, const Witness& witness);

// The costliest passage's cost, three times over; in each list the greatest share comes first.
struct Breakdown {
  template <typename Key>
  using Shares = std::vector<std::pair<Key, std::uint64_t>>;

  Shares<std::uint32_t> by_line;
  Shares<CellId> by_cell;
  Shares<ProcessId> by_cause;  // The rest is the victim's own doing, such as a first access.
};

Breakdown breakdown_of(const Options& options, const Witness& witness);

}  // namespace adversary::hunt
