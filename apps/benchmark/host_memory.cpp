// Prints the resident KiB of a program that uses the library: after one search, and after each of
// three rounds of searches of the whole catalogue. The last line is the number of locks.
#include <cstdio>

#include "adversary/analysis.h"
#include "lib/base/system.h"

int main() {
  using namespace adversary;
  const auto search = [](const std::string& lock, std::uint32_t n) {
    toolkit::check(Lock::open(lock, {.n = n}), {.search = {.max_states = 200'000}});
  };
  const auto print_size = [] {
    std::puts(std::to_string(os::resident_bytes().value_or(0) >> 10).c_str());
  };
  search("mcs", 3);
  print_size();
  for (const std::uint32_t n : {2, 3, 4}) {
    for (const std::string& lock : lock_names()) search(lock, n);
    print_size();
  }
  std::puts(std::to_string(lock_names().size()).c_str());
}
