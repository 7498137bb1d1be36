// Puts large heap blocks on huge pages. Each round of a large construction allocates and frees
// arrays of megabytes, and would otherwise spend a third of its time on page faults.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#ifndef ADVERSARY_SANITIZE
[[gnu::visibility("default"), gnu::noinline]] void* operator new(std::size_t bytes) {
  constexpr std::size_t large = 2 << 20;
  constexpr std::size_t page = 4096;
  auto* const block = static_cast<char*>(std::malloc(bytes == 0 ? 1 : bytes));
  if (block == nullptr) throw std::bad_alloc();
  if (bytes >= large)
    madvise(block - reinterpret_cast<std::uintptr_t>(block) % page, bytes, MADV_HUGEPAGE);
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
