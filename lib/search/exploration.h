// Breadth first from the state of zeros, a block of nodes at a time, on all threads. The blocks do
// not depend on the threads, and neither does the number of any state.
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

// Of some nodes, in order.
struct Successors : StateStore::Batch {
  BigArray<std::uint32_t> labels;
  BigArray<std::uint32_t> ends;  // By node: how many there are up to its last.
  std::uint64_t unlisted = 0;    // Moves that were followed, and need no place here.
  bool is_last = false;          // The search ends with the last of these.
};

class Exploration {
 public:
  // Fills the successors, which are empty. It runs on many threads at once, unless it `may_learn`.
  // It returns false if it would have to learn; or if it has, and that rewrote the stored states.
  using Expand = std::function<bool(Nodes, Successors&, bool may_learn)>;

  Exploration(std::size_t words, bool keeps_edges, Expand expand);

  StateStore& store() { return store_; }
  const StateStore& store() const { return store_; }
  const Graph& graph() const { return graph_; }
  bool has_work() const { return expanded_ < store_.size() && !last_move_; }
  // The move that ended the search. Its state may have been reached before, by a harmless move.
  struct LastMove {
    std::uint32_t from = 0;
    std::uint32_t label = 0;
    std::vector<Word> state;
  };
  const std::optional<LastMove>& last_move() const { return last_move_; }
  // With the room for one more block, and for finding the components of the graph.
  std::size_t bytes() const;

  // Expands a block, so small that it follows about `most` moves at most. Returns how many it did.
  std::uint64_t advance(std::uint64_t most);
  // Frees what only advance() needs.
  void finish();

  // A shortest one. No parent is stored: the block that found a node is expanded again.
  Path path_to(std::uint32_t node) const;

 private:
  struct Block {
    std::uint32_t first_parent = 0;
    std::uint32_t first_found = 0;
  };

  struct Share : Successors {
    bool is_complete = false;
    Graph::Offset place;
  };

  bool expand(Nodes nodes, Successors& out, bool may_learn) const;
  std::size_t expand_shares(Nodes block, std::size_t shares);
  void add_edges(std::size_t shares);

  StateStore store_;
  bool keeps_edges_;
  Expand expand_;
  Graph graph_;
  BigArray<Block> blocks_;
  std::deque<Share> shares_;
  std::vector<StateStore::Batch*> batches_;
  std::uint32_t expanded_ = 0;
  std::uint64_t block_size_ = 1;
  std::uint64_t last_successors_ = 0;
  std::optional<LastMove> last_move_;
};

}  // namespace adversary::search
