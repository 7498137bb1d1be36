#include "lib/search/state_store.h"

#include <absl/numeric/int128.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstring>

#include "lib/base/threads.h"

namespace adversary::search {
namespace {

// This is std::atomic_ref, which libc++ has only from its version 19.
class Entry {
 public:
  explicit Entry(std::uint32_t& place) : place_(&place) {}

  std::uint32_t load(std::memory_order order) const {
    return __atomic_load_n(place_, static_cast<int>(order));
  }
  void store(std::uint32_t value, std::memory_order order) const {
    __atomic_store_n(place_, value, static_cast<int>(order));
  }
  void fetch_add(std::uint32_t value, std::memory_order order) const {
    __atomic_fetch_add(place_, value, static_cast<int>(order));
  }
  bool compare_exchange_strong(std::uint32_t& seen, std::uint32_t value) const {
    return __atomic_compare_exchange_n(place_, &seen, value, false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
  }

 private:
  std::uint32_t* place_;
};

// Prefetching runs this far ahead, as a CPU can have about so many cache misses outstanding.
constexpr std::size_t lookahead = 24;

Word hash_of(const Word* state, std::size_t words) {
  Word hash = 0;
  for (std::size_t i = 0; i < words; ++i) {
    const absl::uint128 product = absl::uint128(hash ^ state[i]) * 0x9E3779B97F4A7C15;
    hash = (absl::Uint128Low64(product) ^ absl::Uint128High64(product)) * 0xBF58476D1CE4E5B9;
  }
  return hash;
}

bool are_equal(const Word* a, const Word* b, std::size_t words) {
  Word difference = 0;
  for (std::size_t i = 0; i < words; ++i) difference |= a[i] ^ b[i];
  return difference == 0;
}

// Splits a hash into an index and a tag, for a table whose size is a power of two.
struct TableLayout {
  explicit TableLayout(std::size_t places) : mask(places - 1) {}

  std::uint32_t home(Word hash) const { return hash >> 32 & mask; }
  std::uint32_t after(std::uint32_t place) const { return (place + 1) & mask; }
  std::uint32_t tag(Word hash) const { return static_cast<std::uint32_t>(hash) & ~mask; }
  std::uint32_t entry(Word hash, std::uint32_t number) const { return tag(hash) | (number + 1); }
  std::uint32_t number(std::uint32_t entry) const { return (entry & mask) - 1; }
  bool may_be(std::uint32_t entry, Word hash) const { return (entry & ~mask) == tag(hash); }

  std::uint32_t mask;
};

// Guesses, without a branch, which state a probe will be compared with, so as to prefetch it.
[[gnu::always_inline]] inline std::size_t likely_number(TableLayout layout, std::uint32_t* table,
                                                        Word hash) {
  const std::uint32_t first = Entry(table[layout.home(hash)]).load(std::memory_order_relaxed);
  const std::uint32_t second =
      Entry(table[layout.after(layout.home(hash))]).load(std::memory_order_relaxed);
  const std::uint32_t numbers = (first & -std::uint32_t{layout.may_be(first, hash)}) |
                                (second & -std::uint32_t{layout.may_be(second, hash)});
  return std::max(numbers & layout.mask, 1U) - 1;
}

// Stores `entry` if the place still holds `seen`. Otherwise it updates `seen` and returns false.
bool claim(std::uint32_t& place, std::uint32_t& seen, std::uint32_t entry, bool is_shared) {
  if (is_shared) return Entry(place).compare_exchange_strong(seen, entry);
  place = entry;
  return true;
}

}  // namespace

std::size_t StateStore::places_for(std::size_t states) const {
  return std::max(table_.size(), std::bit_ceil(states + states / 3 + 16));
}

std::size_t StateStore::bytes(std::size_t more) const {
  const std::size_t places = more == 0 ? table_.size() : places_for(size_ + more);
  return (size_ + more) * words_ * sizeof(Word) + places * sizeof(std::uint32_t);
}

// The table is rebuilt from the array, so the old one is freed first to lower the peak memory.
void StateStore::make_room(std::size_t more) {
  states_.resize((size_ + more) * words_);
  const std::size_t places = places_for(size_ + more);
  if (places == table_.size()) return;
  table_ = {};
  table_.resize(places);
  const TableLayout layout(places);
  const std::size_t shares = size_ < 1U << 15 ? 1 : thread_count();
  parallel_for_static(shares, [&](std::size_t share) {
    const std::size_t end = size_ * (share + 1) / shares;
    for (std::size_t i = size_ * share / shares; i < end; ++i) {
      if (i + lookahead < end)
        __builtin_prefetch(&table_[layout.home(hash_of((*this)[i + lookahead], words_))], 1);
      const Word hash = hash_of((*this)[i], words_);
      for (std::uint32_t place = layout.home(hash);; place = layout.after(place)) {
        std::uint32_t seen = Entry(table_[place]).load(std::memory_order_relaxed);
        if (seen == 0 && claim(table_[place], seen, layout.entry(hash, i), shares > 1)) break;
      }
    }
  });
}

// Returns the table index that holds the state, or the empty one where it belongs.
std::uint32_t StateStore::place_for(const Word* state) const {
  const TableLayout layout(table_.size());
  const Word hash = hash_of(state, words_);
  for (std::uint32_t place = layout.home(hash);; place = layout.after(place)) {
    const std::uint32_t entry = table_[place];
    if (entry == 0 ||
        (layout.may_be(entry, hash) && are_equal((*this)[layout.number(entry)], state, words_)))
      return place;
  }
}

std::optional<std::uint32_t> StateStore::find(const Word* state) const {
  const std::uint32_t entry = table_[place_for(state)];
  if (entry == 0) return std::nullopt;
  return TableLayout(table_.size()).number(entry);
}

std::uint32_t StateStore::insert(const Word* state) {
  make_room(1);
  const TableLayout layout(table_.size());
  std::uint32_t& entry = table_[place_for(state)];
  if (entry == 0) {
    std::copy_n(state, words_, &states_[size_ * words_]);
    entry = layout.entry(hash_of(state, words_), size_++);
  }
  return layout.number(entry);
}

// Each state of the batches is copied into the array under a provisional number, its index among
// them all. Of equal states the lowest number ends up in the table, whichever thread is first.
template <std::size_t fixed_words, bool is_shared>
void StateStore::probe(std::span<Batch* const> batches, Batch& batch, bool wants_numbers) {
  const std::size_t words = fixed_words != 0 ? fixed_words : words_;
  const std::size_t count = batch.states.size() / words;
  const TableLayout layout(table_.size());
  const std::uint32_t first = batch.first;
  const std::uint32_t settled = size_;
  std::uint32_t* const table = table_.data();
  Word* const states = states_.data();
  const Word* const own = batch.states.data();
  std::copy_n(own, count * words, states + first * words);
  batch.hashes.resize(count + 2 * lookahead);
  batch.arrivals.resize(count);
  batch.numbers.resize(count);
  batch.unsettled.resize(count);
  Word* const hashes = batch.hashes.data();
  Batch::Arrival* const arrivals = batch.arrivals.data();
  Batch::Arrival* const unsettled = batch.unsettled.data();
  std::uint32_t* const numbers = batch.numbers.data();
  for (std::size_t i = 0; i < count; ++i) hashes[i] = hash_of(own + i * words, words);

  std::size_t arrived = 0;
  std::size_t open = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    __builtin_prefetch(table + layout.home(hashes[i + 2 * lookahead]));
    __builtin_prefetch(states + likely_number(layout, table, hashes[i + lookahead]) * words);

    const Word hash = hashes[i];
    const std::uint32_t number = first + i;
    std::uint32_t found = number;
    std::uint32_t place = layout.home(hash);
    for (std::uint32_t seen = Entry(table[place]).load(std::memory_order_acquire);;) {
      if (seen != 0) {
        const std::uint32_t other = layout.number(seen);
        if (!layout.may_be(seen, hash) ||
            !are_equal(states + other * words, own + i * words, words)) {
          place = layout.after(place);
          seen = Entry(table[place]).load(std::memory_order_acquire);
          continue;
        }
        if (!is_shared || other < number) {
          found = other;
          break;
        }
      }
      if (!claim(table[place], seen, layout.entry(hash, number), is_shared)) continue;
      if (seen != 0) {
        const auto later =
            std::ranges::upper_bound(batches, layout.number(seen), {}, &Batch::first);
        Entry((*std::prev(later))->displaced).fetch_add(1, std::memory_order_relaxed);
      }
      arrivals[arrived++] = {place, i};
      break;
    }
    if (!wants_numbers) continue;
    numbers[i] = found;
    unsettled[open] = {place, i};
    open += found >= settled ? 1 : 0;
  }
  batch.arrivals.resize(arrived);
  batch.unsettled.resize(open);
}

// Gives the batch's new states their final numbers, and moves them there in the array.
void StateStore::settle(Batch& batch) {
  const TableLayout layout(table_.size());
  std::uint32_t number = batch.first_new;
  for (std::size_t i = 0; i < batch.arrivals.size(); ++i) {
    const auto [place, state] = batch.arrivals[i];
    const Entry entry(table_[place]);
    const std::uint32_t seen = entry.load(std::memory_order_relaxed);
    if (layout.number(seen) != batch.first + state) continue;
    for (std::size_t word = 0; word < words_; ++word)
      states_[number * words_ + word] = batch.states[state * words_ + word];
    entry.store((seen & ~layout.mask) | ++number, std::memory_order_relaxed);
  }
}

void StateStore::insert(std::span<Batch* const> batches, bool wants_numbers) {
  std::uint32_t end = size_;
  for (Batch* batch : batches) {
    batch->first = std::exchange(end, end + batch->states.size() / words_);
    batch->displaced = 0;
  }
  make_room(end - size_);
  parallel_for_static(batches.size(), [&](std::size_t i) {
    const bool is_shared = batches.size() > 1;
    const auto chosen = words_ == 1
                            ? is_shared ? &StateStore::probe<1, true> : &StateStore::probe<1, false>
                        : is_shared ? &StateStore::probe<0, true>
                                    : &StateStore::probe<0, false>;
    (this->*chosen)(batches, *batches[i], wants_numbers);
  });
  for (Batch* batch : batches)
    batch->first_new = std::exchange(size_, size_ + batch->arrivals.size() - batch->displaced);
  parallel_for_static(batches.size(), [&](std::size_t i) { settle(*batches[i]); });
}

void StateStore::complete_numbers(Batch& batch) const {
  const TableLayout layout(table_.size());
  for (std::size_t i = 0; i < batch.unsettled.size(); ++i)
    batch.numbers[batch.unsettled[i].state] = layout.number(table_[batch.unsettled[i].place]);
}

void StateStore::add_word() {
  states_.resize(size_ * (words_ + 1));
  for (std::size_t i = size_; i-- > 0;) {
    std::memmove(&states_[i * (words_ + 1)], &states_[i * words_], words_ * sizeof(Word));
    states_[i * (words_ + 1) + words_] = 0;
  }
  ++words_;
  table_ = {};
}

}  // namespace adversary::search
