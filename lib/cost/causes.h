// Who caused a charge. A step is charged because its process lacks something at the cell, such as a
// valid copy. If another process's step took that away, that step is the cause. A charge that would
// be made anyway, such as that of a first access, has none.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <optional>
#include <vector>

#include "lib/cost/cache_state.h"

namespace adversary {

class Causes {
 public:
  // It finds the causes of one process's charges, or of everybody's if none is given.
  explicit Causes(Cost measure, std::optional<ProcessId> payer = {})
      : measure_(measure), payer_(payer) {}

  // Call it with every event, numbered by `step`, and whether its cell is local to its process.
  // Returns the number of the step that caused the event's charge, if one did.
  std::optional<std::uint32_t> observe(std::uint32_t step, const Event& event, bool is_local);

 private:
  struct Loss {
    std::uint8_t parts = 0;
    std::uint32_t step = 0;
  };
  // One process at one cell.
  struct Holder {
    CacheState cache;
    std::array<Loss, touch_kinds> losses;  // What each kind of touch took, and it has not won back.
  };

  Cost measure_;
  std::optional<ProcessId> payer_;
  absl::flat_hash_map<std::pair<ProcessId, CellId>, Holder> holders_;
  // By cell and by kind of touch: the processes that such a touch would take something from.
  absl::flat_hash_map<CellId, std::array<std::vector<ProcessId>, touch_kinds>> exposed_;
};

}  // namespace adversary
