// Kim's Lemma 5.6: promoted processes finish, and each critical event erases at most one other.
#pragma once

#include <functional>
#include <vector>

#include "constructions/erasing/computation.h"

namespace adversary::erasing {

// Runs the promoted processes to the end of their passages under a fair schedule. Returns false as
// soon as fewer than `must_keep` processes are invisible. Throws EarlyStop on a finding.
bool roll_forward(ErasableComputation& c, const std::vector<ProcessId>& promoted,
                  std::size_t must_keep = 0, const std::function<void()>& after_critical = {});

}  // namespace adversary::erasing
