// All reachable states, breadth first, up to the first that is unsafe.
#pragma once

#include "lib/search/graph.h"
#include "lib/search/invariant_tree.h"
#include "lib/search/state_store.h"
#include "lib/search/transitions.h"

namespace adversary::search {

class StateSpace {
 public:
  struct Needs {
    bool exclusion = true;
    bool edges = true;
    bool invariants = false;  // And ghost code. The states are then finer than the lock's own.
  };

  // Fills in the verdict: the count, the bounds, and a shortest witness if safety fails.
  StateSpace(ProgramPtr program, const Scope& scope, Needs needs, Verdict& verdict);

  const Program& program() const { return *searched_; }
  MemoryModel memory() const { return scope_.memory; }
  const Graph& graph() const { return graph_; }
  const Transition& transition(std::uint32_t label) const { return transitions_[label]; }
  // Each process's part of a state.
  std::vector<const Transitions::Local*> locals(std::uint32_t node) const;
  Witness witness(const Path& path, Outcome outcome) const;

  // Whether a search with this many nodes, and these bytes of its own, may go on. Names the bound
  // in the verdict if not.
  bool has_room(std::uint32_t nodes, std::size_t more_bytes = 0) const;

 private:
  void expand(std::uint32_t node, Needs needs);
  void follow(std::uint32_t node, std::uint32_t label, Needs needs);
  const Transition* make(std::uint32_t label);
  bool breaks_invariant();
  bool breaks_exclusion() const;
  void found(std::uint32_t node, Outcome outcome, std::optional<ProcessId> victim);

  ProgramPtr program_;
  ProgramPtr searched_;  // The same, or its watched form.
  const Scope& scope_;
  Budget budget_;
  Verdict& verdict_;
  Transitions transitions_;
  StateStore store_;
  Graph graph_;
  std::vector<InvariantTree> invariants_;
  std::vector<std::uint32_t> state_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> undo_;  // Slots, and what they held.
};

}  // namespace adversary::search
