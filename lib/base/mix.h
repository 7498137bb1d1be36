// Hashing and pseudo-random numbers that are the same on every machine.
#pragma once

#include <cstdint>

namespace adversary {

// This is SplitMix64's output function. The witness format defines coin flips by it.
constexpr std::uint64_t mix(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15;
  x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27) * 0x94D049BB133111EB;
  return x ^ x >> 31;
}

// A small generator for inner loops, where a Mersenne twister is too slow to copy and to seed.
class Rng {
 public:
  explicit constexpr Rng(std::uint64_t seed) : state_(mix(seed)) {}

  std::uint64_t operator()() { return mix(state_++); }
  std::uint64_t below(std::uint64_t bound) { return (*this)() % bound; }
  int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }
  bool one_in(std::uint64_t odds) { return below(odds) == 0; }

 private:
  std::uint64_t state_;
};

}  // namespace adversary
