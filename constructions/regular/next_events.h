// Lemma 5.5: all active processes but one have a next critical event.
#pragma once

#include <span>
#include <vector>

#include "constructions/regular/computation.h"

namespace adversary::regular {

// The next critical events, gathered by the cell that they access.
class NextEvents {
 public:
  struct Contest {
    CellId cell{};
    std::span<const ProcessId> contenders;           // Whose next critical event is on the cell.
    std::span<const Computation::Accessor> earlier;  // Active processes that have accessed it.
  };

  // Runs each active process up to its next critical event. One that gets to the critical section
  // without any is erased. Throws Stop if two do, or if one spins for ever.
  NextEvents(Computation& c, const std::vector<ProcessId>& active);

  std::size_t processes() const { return contenders_.size(); }  // The paper's |Y|.
  std::size_t size() const { return cells_.size(); }
  Contest operator[](std::size_t i) const;

 private:
  std::vector<CellId> cells_;
  std::vector<ProcessId> contenders_;
  std::vector<Computation::Accessor> earlier_;
  std::vector<std::size_t> first_contender_;
  std::vector<std::size_t> first_earlier_;
};

}  // namespace adversary::regular
