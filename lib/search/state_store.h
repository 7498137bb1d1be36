// Stores an exact set of states, each a few words long, and numbers them in the order of insertion.
// The states lie in one array, and an open-addressed table of 4-byte entries indexes them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "lib/base/big_array.h"

namespace adversary::search {

using Word = std::uint64_t;

class StateStore {
 public:
  // A batch is one thread's share of the states that are inserted together.
  struct alignas(64) Batch {
    BigArray<Word> states;
    BigArray<std::uint32_t> numbers;  // complete_numbers() leaves each state's number here.

    struct Arrival {
      std::uint32_t place;  // This is an index into the table.
      std::uint32_t state;  // This is an index into the batch.
    };
    BigArray<Arrival> arrivals;  // This and the following members are internal to insert().
    BigArray<Arrival> unsettled;
    BigArray<Word> hashes;
    std::uint32_t first = 0;
    std::uint32_t first_new = 0;
    std::uint32_t displaced = 0;
  };

  explicit StateStore(std::size_t words) : words_(words) {}

  std::uint32_t size() const { return size_; }
  std::size_t words() const { return words_; }
  const Word* operator[](std::uint32_t number) const { return &states_[number * words_]; }
  // This includes the space for `more` further states.
  std::size_t bytes(std::size_t more = 0) const;

  std::optional<std::uint32_t> find(const Word* state) const;
  std::uint32_t insert(const Word* state);
  // Numbers the new states as if one thread had gone through the batches in order.
  void insert(std::span<Batch* const> batches, bool wants_numbers);
  void complete_numbers(Batch& batch) const;

  // Every state gets a last word of zeros.
  void add_word();
  // The change must keep different states different. Only insert() may follow it, not find().
  template <typename Change>
  void change_all(Change change) {
    for (std::size_t i = 0; i < size_; ++i) change(&states_[i * words_]);
    table_ = {};
  }
  // Frees the table, once no more states will be inserted or looked up.
  void drop_table() { table_ = {}; }

 private:
  std::size_t places_for(std::size_t states) const;
  void make_room(std::size_t more);
  std::uint32_t place_for(const Word* state) const;
  template <std::size_t fixed_words, bool is_shared>
  void probe(std::span<Batch* const> batches, Batch& batch, bool wants_numbers);
  void settle(Batch& batch);

  std::size_t words_;
  std::uint32_t size_ = 0;
  BigArray<Word> states_;
  // An entry is 0 if empty. Its low bits hold a state's number plus one, and the rest a hash tag.
  BigArray<std::uint32_t> table_;
};

}  // namespace adversary::search
