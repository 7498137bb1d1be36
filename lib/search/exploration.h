// Searches breadth first from the all-zero state, a block of nodes at a time, on all threads.
// Neither the blocks nor the numbers of the states depend on the number of threads.
#pragma once

#include <deque>

#include "lib/search/graph.h"
#include "lib/search/state_store.h"

namespace adversary::search {

struct Nodes {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
};

// Holds the successors of a range of nodes, in the order of the nodes.
struct Successors : StateStore::Batch {
  BigArray<std::uint32_t> labels;
  BigArray<std::uint32_t> ends;  // The successors of the i-th node end at index ends[i].
  std::uint64_t unlisted = 0;    // This many moves were followed but need no entry.
  bool is_last = false;          // The search ends with the last of these.
};

class Exploration {
 public:
  // Fills the empty Successors. It may extend shared tables only if `may_tabulate` is set, and then
  // runs alone. It returns false if it needs to and may not, or if it has repacked the states.
  using Expand = std::function<bool(Nodes, Successors&, bool may_tabulate)>;

  Exploration(std::size_t words, bool keeps_edges, Expand expand);

  StateStore& store() { return store_; }
  const StateStore& store() const { return store_; }
  const Graph& graph() const { return graph_; }
  bool has_work() const { return expanded_ < store_.size() && !last_move_; }
  // This move ended the search. Its target may have been reached before, by a harmless move.
  struct LastMove {
    std::uint32_t from = 0;
    std::uint32_t label = 0;
    std::vector<Word> state;
  };
  const std::optional<LastMove>& last_move() const { return last_move_; }
  // This includes space for one more block, and for finding the components of the graph.
  std::size_t bytes() const;

  // Expands a block that is sized to have no more than about `most` moves. Returns how many it had.
  std::uint64_t advance(std::uint64_t most);
  // Frees what only advance() needs.
  void finish();

  // Returns a shortest path. No parents are stored: the block that found a node is expanded again.
  Path path_to(std::uint32_t node) const;

 private:
  struct ExpandedBlock {
    std::uint32_t first_parent = 0;
    std::uint32_t first_found = 0;
  };

  struct ThreadShare : Successors {
    bool is_complete = false;
    Graph::Offset place;
  };

  bool expand(Nodes nodes, Successors& out, bool may_tabulate) const;
  std::size_t expand_shares(Nodes block, std::size_t shares);
  void add_edges(std::size_t shares);

  StateStore store_;
  bool keeps_edges_;
  Expand expand_;
  Graph graph_;
  BigArray<ExpandedBlock> blocks_;
  std::deque<ThreadShare> shares_;
  std::vector<StateStore::Batch*> batches_;
  std::uint32_t expanded_ = 0;
  std::uint64_t block_size_ = 1;
  std::uint64_t last_successors_ = 0;
  std::optional<LastMove> last_move_;
};

}  // namespace adversary::search
