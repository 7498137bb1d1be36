// The cost measures once more, straight from their definitions; it shares nothing with the Meter.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_map.h>

#include "lib/cost/costs.h"
#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/verify/criticality.h"

namespace adversary {

struct Counted {
  Costs costs;
  std::uint64_t primitives = 0;  // Under TSO each drains the buffer, as a fence does.
  // Reads after a primitive on the same cell, which version 1 of the witness took for critical.
  std::uint64_t overcounted = 0;

  Counted& operator+=(const Counted& other);
  Costs as_in_version(std::uint64_t version) const;
};

class Recount {
 public:
  explicit Recount(const Program& program) : program_(program) {}

  Counted count(const Event& event);
  std::uint64_t cells_touched() const { return cells_.size(); }

 private:
  using Processes = absl::flat_hash_set<ProcessId>;
  struct Cell {
    Processes copies;
    Processes smart_copies;
    std::optional<ProcessId> exclusive;
    std::uint64_t last_write = 0;
  };

  static bool write_back_misses(Cell& cell, const Event& event, bool had_copy);

  const Program& program_;
  absl::node_hash_map<CellId, Cell> cells_;
  absl::flat_hash_map<std::pair<ProcessId, CellId>, OwnPast> pasts_;
  std::uint64_t accesses_ = 0;
  Processes leaving_;  // They have taken `exit`, and not yet `try`.
  absl::flat_hash_map<ProcessId, absl::flat_hash_set<CellId>> cells_of_passage_;
};

}  // namespace adversary
