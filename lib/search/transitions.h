// The Machine's moves, tabulated. A move involves one process and at most one cell, so it is
// worked out once for each pair of their states, and the search only looks it up.
#pragma once

#include <deque>
#include <map>

#include "lib/language/compound.h"
#include "lib/machine/machine.h"
#include "lib/search/search.h"

namespace adversary::search {

// A state is a vector with a slot for each process, then one for each cell met so far. A slot holds
// the number of that process's or cell's own state; 0 is the initial one.
struct Transition {
  Move move;
  Event event;
  std::uint32_t local_after = 0;
  std::uint32_t slot = 0;  // Of the cell; 0 if there is none.
  std::uint32_t cell_after = 0;
  bool faults = false;
  bool leads_to_ghost = false;
};

class Transitions {
 public:
  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };
  struct Local {
    Processor processor;
    std::uint32_t passages = 0;  // Completed; not counted if they have no bound.
    Section section = Section::remainder;
    std::uint32_t step_slot = 0;
    bool is_at_ghost = false;
    absl::flat_hash_map<std::uint32_t, Range> steps;  // By the state of that cell.
    struct Commit {
      std::uint32_t pending = 0;
      std::uint32_t slot = 0;
      absl::flat_hash_map<std::uint32_t, Range> moves;
    };
    std::vector<Commit> commits;
  };

  Transitions(const ProgramPtr& program, const Scope& scope, Verdict& verdict);

  const Transition& operator[](std::uint32_t label) const { return transitions_[label]; }
  const Local& local(std::uint32_t p, std::uint32_t number) const { return locals_[p][number]; }
  Value value(CellId cell, const std::vector<std::uint32_t>& state) const;
  bool starts_at_fault(std::uint32_t p) const;
  std::size_t bytes() const { return bytes_ + stored_value_bytes() - value_bytes_before_; }

  // The labels of p's moves in this state, in groups that each touch one cell: its own steps, and
  // then each write that it may commit.
  std::size_t groups(std::uint32_t p, const std::vector<std::uint32_t>& state) const {
    return 1 + local(p, state[p]).commits.size();
  }
  Range of(std::uint32_t p, std::size_t group, const std::vector<std::uint32_t>& state);

 private:
  struct Cell {
    CellId id{};
    std::vector<CellState> states;
    std::map<std::pair<Value, std::uint64_t>, std::uint32_t> number_of;
    std::set<Value> values;
  };

  Cell& cell_in(std::uint32_t slot) { return cells_[slot - locals_.size()]; }
  std::uint32_t slot_of(CellId id);
  std::optional<std::uint32_t> number_of(std::uint32_t slot, const CellState& state);
  std::uint32_t number_of(ProcessId p, const Processor& processor, std::uint32_t passages);
  std::vector<Value> choices_at(CellId cell);
  void tabulate_steps(ProcessId p, const Local& from, std::uint32_t cell_before);
  void tabulate(const Local& from, const Move& move, std::uint32_t slot, std::uint32_t cell_before);

  Machine machine_;
  const Scope& scope_;
  std::optional<std::uint32_t> passages_;
  Verdict& verdict_;
  std::vector<std::deque<Local>> locals_;
  absl::flat_hash_map<std::vector<Value>, std::uint32_t> local_numbers_;
  std::vector<Cell> cells_;
  absl::flat_hash_map<CellId, std::uint32_t> slots_;
  std::vector<Transition> transitions_;
  std::size_t bytes_ = 0;
  std::size_t value_bytes_before_ = stored_value_bytes();
};

}  // namespace adversary::search
