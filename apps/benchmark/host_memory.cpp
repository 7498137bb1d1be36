// Prints the resident KiB of a program that uses the library: after it has run one lock, and after
// 41 different ones. Each of them stores 20,000 tuples that no other does.
#include <cstdio>

#include "adversary/adversary.h"
#include "lib/base/system.h"

int main() {
  using namespace adversary;
  constexpr int locks = 41;
  constexpr std::uint32_t passages = 20'000;
  const std::string text =
      "algorithm counts\nparam K = 0\nshared Last: (int, int) = (0, 0)\nprivate count = 0\n"
      "entry { count := count + 1; Last := (K, count) }\nexit { }";
  for (int k = 1; k <= locks; ++k) {
    run(Lock::from_text(text, {.n = 1, .params = {{"K", std::to_string(k)}}}), "solo", "atomic",
        passages);
    if (k == 1 || k == locks)
      std::puts(std::to_string(os::resident_bytes().value_or(0) >> 10).c_str());
  }
}
