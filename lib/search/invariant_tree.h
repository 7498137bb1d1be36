// An invariant's verdict follows from what it has looked at, and so does what it looks at next. So
// the states in which it held form a decision tree, which is far quicker to walk than it is to run.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/machine/invariants.h"

namespace adversary::search {

class InvariantTree {
 public:
  InvariantTree(const Program& watched, std::size_t number) : watched_(watched), number_(number) {}

  bool holds(const Viewpoint& view);

 private:
  static constexpr std::uint32_t of_cell = UINT32_MAX;
  static constexpr std::uint32_t leaf = UINT32_MAX;

  // A cell, or a question to a process.
  struct Look {
    std::uint64_t target = 0;
    std::uint32_t question = of_cell;

    bool operator==(const Look&) const = default;
  };

  bool learn(const Viewpoint& view);

  const Program& watched_;
  std::size_t number_;
  std::vector<Look> nodes_;  // The root is the first.
  absl::flat_hash_map<std::pair<std::uint32_t, Value>, std::uint32_t> children_;
};

}  // namespace adversary::search
