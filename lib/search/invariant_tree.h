// Memoizes an invariant as a decision tree, which is much faster to walk than the invariant is to
// run. The values that an invariant has read determine both its next read and its result.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/machine/invariants.h"

namespace adversary::search {

class InvariantTree {
 public:
  InvariantTree(const Program& watched, std::size_t number) : watched_(watched), number_(number) {}

  bool holds(const StateView& view);

 private:
  static constexpr std::uint32_t of_cell = UINT32_MAX;
  static constexpr std::uint32_t leaf = UINT32_MAX;

  // A look reads a cell, or asks a process a question.
  struct Look {
    std::uint64_t target = 0;
    std::uint32_t question = of_cell;

    bool operator==(const Look&) const = default;
  };

  bool evaluate_and_record(const StateView& view);

  const Program& watched_;
  std::size_t number_;
  std::vector<Look> nodes_;  // The root is the first.
  absl::flat_hash_map<std::pair<std::uint32_t, Value>, std::uint32_t> children_;
};

}  // namespace adversary::search
