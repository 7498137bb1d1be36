// Numbers for the states of single processes and cells, from 0, in the order in which they are met.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include <vector>

#include "lib/machine/cell_map.h"
#include "lib/machine/memory.h"
#include "lib/search/state_store.h"

namespace adversary::search {

struct Local {
  Processor processor;
  std::uint32_t passages = 0;  // Completed; not counted if they have no bound.
  Section section = Section::remainder;
  GuardedWrite guarded;         // It is followed only in a search for `release`.
  std::uint32_t unwatched = 0;  // See Transitions::follow_unwatched().

  bool operator==(const Local&) const = default;
};

// Of one process. A new one may move them all.
class Locals {
 public:
  std::uint32_t size() const { return all_.size(); }
  const Local& operator[](std::uint32_t number) const { return all_[number]; }
  // And whether it is new.
  std::pair<std::uint32_t, bool> number_of(Local local);

 private:
  std::vector<Local> all_;
  StateStore keys_{1};  // Each one's hash; or, if another had that first, the next free word.
};

// The cells met so far have slots, which count from 1. Slot 0 stands for no cell, and has one
// state.
class Slots {
 public:
  Slots(const Program& program, std::uint32_t most_values)
      : program_(program), most_values_(most_values) {}

  std::uint32_t size() const { return cells_.size(); }
  std::size_t bytes() const;
  std::uint32_t slot_of(CellId cell);
  // 0 for a cell that has not been met.
  std::uint32_t find(CellId cell) const;
  CellId cell(std::uint32_t slot) const { return cells_[slot].id; }
  const CellState& state(std::uint32_t slot, std::uint32_t number) const {
    return cells_[slot].states[number];
  }
  // Nothing if the cell would have too many values.
  std::optional<std::uint32_t> number_of(std::uint32_t slot, const CellState& state);

 private:
  struct Cell {
    CellId id{};
    absl::InlinedVector<CellState, 2> states = {CellState{}};
    std::uint32_t values = 1;
  };

  const Program& program_;
  std::uint32_t most_values_;
  std::vector<Cell> cells_{1};
  CellMap<std::uint32_t> slots_;
  // Most cells have few states, and those are only listed.
  absl::flat_hash_map<std::tuple<std::uint32_t, Value, std::uint64_t>, std::uint32_t> later_states_;
  absl::flat_hash_set<std::pair<std::uint32_t, Value>> later_values_;
};

}  // namespace adversary::search
