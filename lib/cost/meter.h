// Charges each event in all the measures at once, in constant time. notes/costs.md has the rules.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/cost/costs.h"
#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary {

// All that the measures know of one cell's past, as seen from one process.
struct Standing {
  bool local = false;
  bool valid = false;        // It has a copy, under cc-wb and cc-wt.
  bool exclusive = false;    // It has the only copy, under cc-wb.
  bool smart_valid = false;  // It has a copy, under cc-smart.
  bool ever_cached = false;  // It has a copy, under cc-update.
  bool has_read = false;
  bool wrote_last = false;
  bool failed_since_write = false;  // A comparison of its own failed after the last write.
  bool seen_in_passage = false;
};

// Whether the event reaches shared memory: no transition, fence, respond or use of the buffer.
constexpr bool is_access(const Event& e) {
  return has_cell(e.op) && e.op != Op::respond && !e.buffered;
}

// What an access costs a process of this standing.
Costs price(const Event& access, const Standing& standing);

class Meter {
 public:
  explicit Meter(const Program& program) : program_(program) {}

  Costs charge(const Event& event);

 private:
  // A copy is valid while the cell's count is the one at which it was taken; 0 is never.
  struct Cell {
    std::uint32_t attempts = 1;  // Writes and read-modify-writes, failed or not.
    std::uint32_t stores = 1;
    std::optional<ProcessId> exclusive;
    std::optional<ProcessId> writer;
  };
  struct Copy {
    std::uint32_t attempts = 0;
    std::uint32_t stores = 0;
    std::uint32_t failed_at = 0;
    std::uint32_t passage = 0;
    bool has_read = false;
  };

  const Program& program_;
  absl::flat_hash_map<CellId, Cell> cells_;
  absl::flat_hash_map<std::pair<ProcessId, CellId>, Copy> copies_;
  absl::flat_hash_map<ProcessId, std::uint32_t> passages_;
};

}  // namespace adversary
