// The successors of packed states: the inner loop of the search.
#pragma once

#include "lib/search/exploration.h"
#include "lib/search/packing.h"
#include "lib/search/transitions.h"

namespace adversary::search {

// A state has a part for each process, and then one for each slot.
class Expansion {
 public:
  struct Rules {
    std::uint32_t admits = 1;
    bool exclusion = false;  // A violation of either of these two ends the search, as a fault does.
    bool release = false;
    bool lists_idle_moves = false;  // Those that leave the state as it is.
  };

  Expansion(Transitions& transitions, StateStore& store, std::uint32_t n, Rules rules);

  // As Exploration::Expand.
  bool operator()(Nodes nodes, Successors& out, bool may_learn);

  std::uint32_t local(const Word* state, std::uint32_t p) const {
    return packing_.fields()[p].in(state);
  }
  std::uint32_t cell(const Word* state, std::uint32_t slot) const {
    return packing_.get(state, n_ + slot);
  }
  // What the state shows, if the move that led to it was an `enter` of p.
  std::optional<Outcome> violation_by_entering(const Word* state, std::uint32_t p) const;
  std::size_t bytes() const { return packing_.bytes(); }

 private:
  enum class Fate : std::uint8_t { listed, last, cut_off, unknown };

  template <std::size_t fixed_words>
  bool expand(std::uint32_t node, Successors& out, bool may_learn);
  Fate complete(Word* state, std::uint32_t label, bool may_learn);
  void learn(std::uint32_t p, std::uint32_t local, const Transitions::Group& group,
             std::uint32_t cell_state);

  Transitions& transitions_;
  const StateStore& store_;
  std::uint32_t n_;
  Rules rules_;
  Packing packing_;
};

}  // namespace adversary::search
