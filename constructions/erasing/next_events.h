// The next critical events of the active processes.
#pragma once

#include <span>
#include <vector>

#include "constructions/erasing/computation.h"
#include "constructions/erasing/snapshot.h"

namespace adversary::erasing {

// Runs p to its next critical event, `enter`, or step that drains its buffer, and returns that step
// (Kim's Lemma 5.4, Ben-Baruch and Hendler's Lemma 3). Throws EarlyStop if there is none.
Step run_noncritical(ErasableComputation& c, ProcessId p);

// Notes that p is poised at `enter`. Throws EarlyStop if another invisible process is too.
void note_entering(ErasableComputation& c, std::optional<ProcessId>& entering, ProcessId p);

// The events are grouped by the cell that they access.
class NextEvents {
 public:
  struct CellGroup {
    CellId cell{};
    std::span<const ProcessId> contenders;  // Their next critical event is on the cell.
    std::span<const ErasableComputation::Accessor>
        earlier;  // These active processes accessed it before.
  };
  using Poised = std::vector<std::pair<ProcessId, CellId>>;

  NextEvents(ErasableComputation& c, Poised poised);
  // Lemma 5.5: runs each process up to its next critical event. One that gets to the critical
  // section without any is erased.
  static NextEvents of(ErasableComputation& c, const std::vector<ProcessId>& active);

  std::size_t processes() const { return contenders_.size(); }  // The paper's |Y|.
  std::size_t size() const { return cells_.size(); }
  CellGroup operator[](std::size_t i) const;
  // Returns the first group with the most contenders.
  std::size_t busiest() const;
  AccessSummary accesses() const;
  std::vector<StageSnapshot::NextEvent> listed(const ErasableComputation& c) const;

 private:
  std::vector<CellId> cells_;
  std::vector<ProcessId> contenders_;
  std::vector<ErasableComputation::Accessor> earlier_;
  std::vector<std::uint32_t> first_contender_;
  std::vector<std::uint32_t> first_earlier_;
};

}  // namespace adversary::erasing
