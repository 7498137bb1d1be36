// What the two tactics have in common.
#pragma once

#include <memory>

#include "constructions/covering/construct.h"
#include "constructions/covering/script.h"
#include "constructions/covering/solo.h"
#include "constructions/erasing/scene.h"
#include "lib/verify/cases.h"

namespace adversary::covering {

// It starts as H_1, in which every process has run the segment of its `try`.
class Induction {
 public:
  Induction() = default;
  Induction(const Induction&) = delete;
  Induction& operator=(const Induction&) = delete;
  virtual ~Induction() = default;

  virtual const std::vector<ProcessId>& active() const = 0;
  virtual bool has_enough_events() const = 0;
  // Appends a segment. At most one active process may be poised at `enter`. The round comes with
  // `active` set, and the scene, if any, with `active` and `next`.
  virtual void extend(Round& round, Scene* scene) = 0;
  // The computation so far; it may leave out whoever these processes cannot depend on.
  virtual Script script(const std::vector<ProcessId>& wanted) const = 0;
  virtual void audit(Cases& cases) const = 0;
};

std::unique_ptr<Induction> paper_induction(const ProgramPtr& program, Soloists& soloists,
                                           std::uint32_t c);
std::unique_ptr<Induction> greedy_induction(const ProgramPtr& program, Soloists& soloists);

}  // namespace adversary::covering
