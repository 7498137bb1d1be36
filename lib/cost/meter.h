// Charges each event in all the measures at once, in constant time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/cost/standing.h"
#include "lib/language/program.h"

namespace adversary {

class Meter {
 public:
  explicit Meter(const Program& program) : program_(program) {}

  Costs charge(const Event& event);

 private:
  // How often a cell has met each kind of touch, or a stronger one.
  using Touches = std::array<std::uint32_t, 3>;

  // As of the process's last access. What others have done since shows in the cell's counts.
  struct Copy {
    Touches seen{};
    std::uint32_t passage = 0;
    Standing standing;
  };

  const Program& program_;
  absl::flat_hash_map<CellId, Touches> cells_;
  absl::flat_hash_map<std::pair<ProcessId, CellId>, Copy> copies_;
  absl::flat_hash_map<ProcessId, std::uint32_t> passages_;
};

}  // namespace adversary
