#include "lib/math/hitting_sets.h"

#include <algorithm>

namespace adversary {

// An extended set can only fail to be minimal by including a set that needed no extension.
void HittingSets::require_hit(const Set& other, const Set& premise) {
  const auto missing = std::ranges::stable_partition(all_, [&](const Set& set) {
    return std::ranges::find_first_of(set, other) != set.end() ||
           !std::ranges::includes(set, premise);
  });
  const std::vector<Set> to_grow(missing.begin(), missing.end());
  all_.erase(missing.begin(), missing.end());
  const auto kept = std::ssize(all_);
  for (const Set& set : to_grow) {
    for (const std::uint32_t item : other) {
      Set grown = set;
      grown.insert(item);
      if (std::none_of(all_.begin(), all_.begin() + kept,
                       [&](const Set& old) { return std::ranges::includes(grown, old); }))
        all_.push_back(std::move(grown));
    }
  }
  std::ranges::sort(all_, [](const Set& a, const Set& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
}

}  // namespace adversary
