// Maintains all minimal hitting sets of a growing family of sets, by Berge's method.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

namespace adversary {

class HittingSets {
 public:
  using Set = std::set<std::uint32_t>;

  // The sets are sorted by size, then lexicographically.
  const std::vector<Set>& all() const { return all_; }
  // Requires each set that includes `premise` to intersect `other`. With premises, a set in all()
  // may violate an earlier requirement, but each set that violates none includes one in all().
  void require_hit(const Set& other, const Set& premise = {});

 private:
  std::vector<Set> all_ = {{}};
};

}  // namespace adversary
