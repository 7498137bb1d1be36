// The cost measures once more, straight from their definitions; it shares nothing with the Meter.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_map.h>

#include "lib/cost/costs.h"
#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary {

class Recount {
 public:
  explicit Recount(const Program& program) : program_(program) {}

  Costs cost_of(const Event& event);

 private:
  using Processes = absl::flat_hash_set<ProcessId>;
  struct Cell {
    Processes copies;
    Processes smart_copies;
    Processes failed_since_write;
    std::optional<ProcessId> exclusive;
    std::optional<ProcessId> writer;
  };

  static bool write_back_misses(Cell& cell, const Event& event, bool had_copy);
  bool is_critical(Cell& cell, const Event& event);

  const Program& program_;
  absl::node_hash_map<CellId, Cell> cells_;
  absl::flat_hash_set<std::pair<ProcessId, CellId>> ever_accessed_;
  absl::flat_hash_set<std::pair<ProcessId, CellId>> ever_read_;
  absl::flat_hash_map<ProcessId, absl::flat_hash_set<CellId>> cells_of_passage_;
};

}  // namespace adversary
