// Who takes part, described so that it means the same at any N.
#pragma once

#include <vector>

#include "lib/base/mix.h"
#include "lib/language/value.h"

namespace adversary::hunt {

struct Cast {
  // In what order the others are taken.
  enum class Order : std::uint8_t {
    ascending,
    descending,
    after,  // From the victim up, and round.
    before,
    nearest,   // As leaves of a binary tree.
    by_level,  // One from each subtree beside the victim's path, then a second, and so on.
    spread,    // Evenly over the ids.
    shuffled,
  };
  // How their number grows.
  enum class Size : std::uint8_t { constant, logarithmic, linear };

  std::uint32_t place = 0;  // The victim's id, as a fraction of 2^32.
  Order order = Order::ascending;
  Size size = Size::linear;
  std::uint32_t sixteenths = 16;  // Of 1, log N or N.
  std::uint64_t salt = 0;

  static Cast random(Rng& rng);
  void mutate(Rng& rng);
  // To a few times log N at most.
  void thin_out(Rng& rng);
  void choose_victim(ProcessId victim, std::uint32_t n) {
    place = ((std::uint64_t{index(victim)} << 32) + n - 1) / n;
  }

  // The victim, and then the others; `most` at most.
  void list(std::uint32_t n, std::uint32_t most, std::vector<ProcessId>& out) const;
};

}  // namespace adversary::hunt
