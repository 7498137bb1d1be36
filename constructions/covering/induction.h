// The interface that both tactics implement.
#pragma once

#include <memory>

#include "constructions/covering/construct.h"
#include "constructions/covering/schedule.h"
#include "constructions/covering/solo.h"
#include "constructions/erasing/snapshot.h"
#include "lib/verify/cases.h"

namespace adversary::covering {

// The computation starts as H_1, in which every process has run the segment of its `try`.
class Induction {
 public:
  Induction() = default;
  Induction(const Induction&) = delete;
  Induction& operator=(const Induction&) = delete;
  virtual ~Induction() = default;

  virtual const std::vector<ProcessId>& active() const = 0;
  virtual bool has_enough_events() const = 0;
  // Appends a segment. At most one active process may be poised at `enter`. The caller has set
  // `active` in the round, and `active` and `next` in the snapshot, if there is one.
  virtual void extend(Round& round, StageSnapshot* snapshot) = 0;
  // Returns the computation so far. It may omit processes on which `wanted` cannot depend.
  virtual SoloSchedule schedule(const std::vector<ProcessId>& wanted) const = 0;
  virtual void audit(CaseCounts& cases) const = 0;
};

std::unique_ptr<Induction> paper_induction(const ProgramPtr& program, SoloRuns& solo_runs,
                                           std::uint32_t c);
std::unique_ptr<Induction> greedy_induction(const ProgramPtr& program, SoloRuns& solo_runs);

}  // namespace adversary::covering
