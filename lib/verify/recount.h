// The cost measures once more, straight from their definitions; it shares nothing with the Meter.
#pragma once

#include <absl/container/flat_hash_map.h>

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
  struct Cell {
    std::uint32_t number = 0;
    Moment last_write = 0;
    Moment last_attempt = 0;  // A write, or a comparison that failed.
    std::optional<ProcessId> exclusive;
  };
  struct Process {
    absl::flat_hash_map<std::uint32_t, OwnPast> pasts;  // By the cell's number.
    Moment began = 0;                                   // The last access before its passage.
    bool is_leaving = false;                            // It has taken `exit`, and not yet `try`.
  };

  static bool write_back_misses(Cell& cell, const Event& event, bool had_copy);

  const Program& program_;
  absl::flat_hash_map<CellId, Cell> cells_;
  absl::flat_hash_map<ProcessId, Process> processes_;
  Moment now_ = 0;
};

}  // namespace adversary
