// Small locks that nobody designed.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace adversary::testing {

class Generator {
 public:
  explicit Generator(std::uint32_t seed, bool comparisons = true)
      : random_(seed), comparisons_(comparisons) {}

  // With `sound`, random wait-free code around a correct lock; otherwise anything.
  std::string lock(bool sound);
  // A smaller lock that also has ghosts, assumptions, invariants, coins, a doorway and sets of
  // initial values.
  std::string annotated_lock(bool sound);
  // The text with one line dropped, two swapped, or one word or operator changed.
  std::string mutant(const std::string& text);

 private:
  std::uint32_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const std::vector<std::string>& from) { return from[below(from.size())]; }
  std::string statements(std::uint32_t count, bool may_wait);
  std::string statement(bool may_wait);
  std::string annotated_statements(std::uint32_t count, bool may_wait);
  std::string annotation();

  std::mt19937 random_;
  bool comparisons_;
};

}  // namespace adversary::testing
