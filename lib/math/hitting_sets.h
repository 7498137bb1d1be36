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
  void must_meet(const Set& other);

 private:
  std::vector<Set> all_ = {{}};
};

}  // namespace adversary
