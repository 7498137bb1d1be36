// Critical events, from their definitions, and whether erasing could make one noncritical.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary {

// The position of an access in the execution. It counts from 1, so 0 means never.
using AccessTime = std::uint32_t;

// What one process has done to one cell.
struct AccessHistory {
  bool read = false;
  bool plainly_read = false;  // Witness version 1 did not count a primitive as a read.
  AccessTime write = 0;
  AccessTime failure = 0;
  AccessTime access = 0;

  // Whether the remote access `e` is critical, if the cell was last written at `last_write`.
  bool is_critical(const Event& e, AccessTime last_write) const;
  void add(const Event& e, AccessTime position);
};

struct Criticality {
  std::map<ProcessId, std::uint64_t> counts;  // Transitions are not counted.
  // This describes the first event that is critical only because of a process outside `visible`.
  // Kim's RF5 and Ben-Baruch and Hendler's IN3 forbid such events.
  std::optional<std::string> unstable;
  // Only these critical events can be unstable: repeated attempts of a process to write a cell.
  std::uint64_t overwrites = 0;
};

Criticality judge_criticality(const Program& program, const std::vector<Event>& events,
                              const std::set<ProcessId>& visible);

}  // namespace adversary
