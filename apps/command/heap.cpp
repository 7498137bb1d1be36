// Puts large heap blocks on huge pages. Each round of a large construction allocates and frees
// arrays of megabytes, and would otherwise spend a third of its time on page faults.
#include <cstdlib>
#include <new>

#include "lib/base/system.h"

#ifndef ADVERSARY_SANITIZE
[[gnu::visibility("default"), gnu::noinline]] void* operator new(std::size_t bytes) {
  constexpr std::size_t large = 2 << 20;
  void* const block = std::malloc(bytes == 0 ? 1 : bytes);
  if (block == nullptr) throw std::bad_alloc();
  if (bytes >= large) adversary::os::prefer_huge_pages(block, bytes);
  return block;
}

[[gnu::visibility("default"), gnu::noinline]] void operator delete(void* block) noexcept {
  std::free(block);
}
[[gnu::visibility("default"), gnu::noinline]] void operator delete(void* block,
                                                                   std::size_t /*bytes*/) noexcept {
  std::free(block);
}
#endif
