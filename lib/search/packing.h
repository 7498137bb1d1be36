// Where the parts of a state lie in its words. A part is a small number, and has just the bits that
// the search has needed so far; when it needs more, all stored states are rewritten.
#pragma once

#include <vector>

#include "lib/search/state_store.h"

namespace adversary::search {

class Packing {
 public:
  struct Field {
    Word mask = 0;  // Not shifted.
    std::uint32_t word = 0;
    std::uint8_t shift = 0;
    // The words were full, as when a lock runs away along an array. Such parts are kept in a tree
    // that states share, so a state stays small however many there are.
    bool is_in_tree = false;

    std::uint32_t in(const Word* state) const { return state[word] >> shift & mask; }
    void flip(Word* state, std::uint32_t bits) const { state[word] ^= Word{bits} << shift; }
  };

  // Only the parts from `first_loose` on may go to the tree.
  Packing(StateStore& store, std::uint32_t first_loose);

  const Field* fields() const { return fields_.data(); }
  std::uint32_t get(const Word* state, std::uint32_t part) const {
    return fields_[part].is_in_tree ? from_tree(state, part) : fields_[part].in(state);
  }
  // The value must have been fitted. False if the tree would have to learn and may not, or if there
  // is a new edition.
  bool set(Word* state, std::uint32_t part, std::uint32_t value, bool may_learn);

  // Makes room for this value in this part.
  void fit(std::uint32_t part, std::uint32_t value);
  // A copy of a state is good only while this stays the same.
  std::uint32_t edition() const { return edition_; }
  std::size_t bytes() const { return tree_.bytes() + fields_.capacity() * sizeof(Field); }

 private:
  void widen(Field& field, int bits);
  std::uint32_t from_tree(const Word* state, std::uint32_t part) const;
  std::optional<std::uint32_t> changed(std::uint32_t node, std::uint32_t way, std::uint32_t value,
                                       bool may_learn);

  StateStore& store_;
  std::uint32_t first_loose_;
  std::vector<Field> fields_;
  std::vector<std::uint32_t> in_words_;  // The parts that have bits.
  std::vector<int> used_ = {0};          // Bits, by word.
  std::uint32_t edition_ = 0;

  // A node is a value and three children, and is stored once; node 0 has only zeros. The way to a
  // part is its number in bijective base 3.
  StateStore tree_{2};
  Field root_;
};

}  // namespace adversary::search
