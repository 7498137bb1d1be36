// All minimal sets that meet each of some sets, kept up to date as those come in (Berge's method).
#pragma once

#include <cstdint>
#include <set>
#include <vector>

namespace adversary {

class HittingSets {
 public:
  using Set = std::set<std::uint32_t>;

  // The smallest first, and those of one size in lexicographic order.
  const std::vector<Set>& all() const { return all_; }
  // The demand is only on the sets that include `premise`. With a premise, a set in all() may break
  // an earlier demand, but each set that breaks none includes one of them.
  void must_meet(const Set& other, const Set& premise = {});

 private:
  std::vector<Set> all_ = {{}};
};

}  // namespace adversary
