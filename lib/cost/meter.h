// Charges each event in all the measures at once, in constant time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/cost/cache_state.h"
#include "lib/language/program.h"
#include "lib/machine/cell_map.h"

namespace adversary {

class Meter {
 public:
  explicit Meter(const Program& program) : program_(program) {}

  Costs charge(const Event& event);
  // What that would return.
  Costs quote(const Event& event) const;

 private:
  // How often a cell has met each kind of touch, or a stronger one.
  using Touches = std::array<std::uint32_t, touch_kinds>;

  // As of the process's last access. What others have done since shows in the cell's counts.
  struct Copy {
    Touches seen{};
    std::uint32_t passage = 0;
    CacheState cache;
  };

  static CacheState cache_now(const Copy& copy, const Touches& touches, std::uint32_t passage);

  struct Cell {
    Touches touches{};
    std::uint32_t number = 0;  // Counts from 1.
  };
  struct Process {
    std::uint32_t passage = 0;
    absl::flat_hash_map<std::uint32_t, Copy> copies;  // By the cell's number.
  };

  const Program& program_;
  CellMap<Cell> cells_;
  std::uint32_t cells_met_ = 0;
  absl::flat_hash_map<ProcessId, Process> processes_;
};

}  // namespace adversary
