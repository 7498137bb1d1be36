// Explores all reachable states, breadth first, and stops at the first violation of safety.
#pragma once

#include "lib/search/expansion.h"
#include "lib/search/invariant_tree.h"

namespace adversary::search {

class StateSpace {
 public:
  // Runs the search, and fills in the verdict, with a shortest witness if safety fails.
  StateSpace(ProgramPtr program, const Scope& scope, SearchNeeds needs, Verdict& verdict);

  const Program& program() const { return *searched_; }
  MemoryModel memory() const { return scope_.memory; }
  const Budget& budget() const { return budget_; }
  std::uint64_t pruning_effort() const;
  std::uint32_t size() const { return exploration_.store().size(); }
  const Graph& graph() const { return exploration_.graph(); }
  Path path_to(std::uint32_t node) const { return exploration_.path_to(node); }
  const Transitions& transitions() const { return transitions_; }
  const Transition& transition(std::uint32_t label) const { return transitions_[label]; }
  // Returns the number of p's local state in this node.
  std::uint32_t local_number(std::uint32_t node, std::uint32_t p) const {
    return expansion_.local(exploration_.store()[node], p);
  }
  const LocalState& local(std::uint32_t node, std::uint32_t p) const {
    return transitions_.local(p, local_number(node, p));
  }
  Value value(std::uint32_t node, std::uint32_t slot) const {
    return transitions_.slots()
        .state(slot, expansion_.cell(exploration_.store()[node], slot))
        .value;
  }
  Witness witness(const Path& path, Outcome outcome) const;

  // Runs another exploration under the same bounds, and notes in the verdict any that it reaches.
  void explore(Exploration& more) const;

 private:
  bool has_room(const Exploration& exploration) const;
  std::uint64_t states_left(const Exploration& exploration) const;
  void advance();
  void note_who_enters();
  bool breaks_invariant(std::uint32_t node);
  void found(std::uint32_t node, Outcome outcome) { found(path_to(node), node + 1, outcome); }
  void found(const Path& path, std::uint32_t states, Outcome outcome);

  ProgramPtr program_;
  ProgramPtr searched_;  // This is program_ or its watched form.
  const Scope& scope_;
  Budget budget_;
  Verdict& verdict_;
  Transitions transitions_;
  Exploration exploration_;
  Expansion expansion_;
  std::vector<InvariantTree> invariants_;
};

}  // namespace adversary::search
