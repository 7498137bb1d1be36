// A set of states, each a short vector of small numbers, stored exactly.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace adversary::search {

// Numbers take seven bits a byte, and zeros at the end are left out: a state does not change when
// the search meets a new cell.
class StateStore {
 public:
  StateStore() : index_(0, Hash{this}, Equal{this}) {}
  StateStore(const StateStore&) = delete;
  StateStore& operator=(const StateStore&) = delete;

  std::uint32_t size() const { return first_.size() - 1; }
  std::size_t bytes() const {
    return packed_.capacity() + 8 * first_.capacity() + 5 * index_.capacity();
  }

  // The state's number, and whether it is new.
  std::pair<std::uint32_t, bool> insert(const std::vector<std::uint32_t>& state) {
    std::size_t length = state.size();
    while (length > 0 && state[length - 1] == 0) --length;
    for (std::size_t i = 0; i < length; ++i) {
      std::uint32_t rest = state[i];
      for (; rest >= 0x80; rest >>= 7) packed_ += static_cast<char>(rest | 0x80);
      packed_ += static_cast<char>(rest);
    }
    first_.push_back(packed_.size());
    const auto [found, is_new] = index_.insert(size() - 1);
    if (!is_new) {
      first_.pop_back();
      packed_.resize(first_.back());
    }
    return {*found, is_new};
  }

  void load(std::uint32_t number, std::size_t least_length,
            std::vector<std::uint32_t>& state) const {
    state.clear();
    int shift = 0;
    for (const char byte : packed(number)) {
      if (shift == 0) state.push_back(0);
      state.back() |= static_cast<std::uint32_t>(byte & 0x7F) << shift;
      shift = (byte & 0x80) != 0 ? shift + 7 : 0;
    }
    if (state.size() < least_length) state.resize(least_length);
  }

 private:
  struct Hash {
    const StateStore* store;
    std::size_t operator()(std::uint32_t n) const {
      return absl::Hash<std::string_view>()(store->packed(n));
    }
  };
  struct Equal {
    const StateStore* store;
    bool operator()(std::uint32_t a, std::uint32_t b) const {
      return store->packed(a) == store->packed(b);
    }
  };

  std::string_view packed(std::uint32_t n) const {
    return {packed_.data() + first_[n], first_[n + 1] - first_[n]};
  }

  std::string packed_;
  std::vector<std::size_t> first_ = {0};
  absl::flat_hash_set<std::uint32_t, Hash, Equal> index_;
};

}  // namespace adversary::search
