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
  // Returns what charge() would return, without recording the event.
  Costs quote(const Event& event) const;

 private:
  // Counts the accesses to a cell that were of each kind or of a stronger one.
  using AccessCounts = std::array<std::uint32_t, access_kinds>;

  // This is a process's cache state at its last access to the cell. Invalidations are applied
  // lazily, by comparing `seen` with the cell's counts.
  struct Copy {
    AccessCounts seen{};
    std::uint32_t passage = 0;
    CacheState cache;
  };

  static CacheState cache_now(const Copy& copy, const AccessCounts& accesses,
                              std::uint32_t passage);

  struct CellCounts {
    AccessCounts accesses{};
    std::uint32_t number = 0;  // Cells are numbered from 1, in the order of their first access.
  };
  struct ProcessCache {
    std::uint32_t passage = 0;
    absl::flat_hash_map<std::uint32_t, Copy> copies;  // The key is the cell's number.
  };

  const Program& program_;
  CellMap<CellCounts> cells_;
  std::uint32_t cell_count_ = 0;
  absl::flat_hash_map<ProcessId, ProcessCache> processes_;
};

}  // namespace adversary
