// Critical events, from their definitions, and whether erasing could make one noncritical.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary {

// Of an access among all others. It counts from 1, so 0 means never.
using Moment = std::uint32_t;

// What one process has done to one cell.
struct OwnPast {
  bool read = false;
  bool plainly_read = false;  // Not just by a primitive. Version 1 of the witness went by this.
  Moment write = 0;
  Moment failure = 0;
  Moment access = 0;

  // For its next access, if that is remote, and the cell was last written at `last_write`.
  bool finds_critical(const Event& e, Moment last_write) const;
  void add(const Event& e, Moment position);
};

struct Criticality {
  std::map<ProcessId, std::uint64_t> counts;  // By participant, without the transitions.
  // The first event that is critical only through a process outside `lasting`: Kim's RF5 and
  // Ben-Baruch and Hendler's IN3 forbid it.
  std::optional<std::string> unstable;
  std::uint64_t overwrites = 0;  // Critical events that could have been such: on a cell that the
                                 // process has tried to write before.
};

Criticality judge_criticality(const Program& program, const std::vector<Event>& events,
                              const std::set<ProcessId>& lasting);

}  // namespace adversary
