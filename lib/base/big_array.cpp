#include "lib/base/big_array.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

namespace adversary {
namespace {

constexpr std::size_t huge_page = 2 << 20;

// Small arrays live on the heap. From this size on, one huge page is faster than many small ones.
bool is_mapped(std::size_t bytes) { return bytes >= huge_page / 8; }

}  // namespace

void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

Pages::~Pages() {
  if (is_mapped(bytes_)) {
    munmap(start_, bytes_);
  } else {
    std::free(start_);
  }
}

void Pages::grow(std::size_t bytes) {
  bytes = is_mapped(bytes) ? (bytes + huge_page - 1) / huge_page * huge_page
                           : std::max<std::size_t>(bytes, 64);
  void* start = !is_mapped(bytes)   ? std::calloc(bytes, 1)
                : is_mapped(bytes_) ? mremap(start_, bytes_, bytes, MREMAP_MAYMOVE)
                                    : mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == nullptr || start == MAP_FAILED) throw std::bad_alloc();
  if (is_mapped(bytes)) madvise(start, bytes, MADV_HUGEPAGE);
  if (!is_mapped(bytes_) && start_ != nullptr) {
    std::memcpy(start, start_, bytes_);
    std::free(start_);
  }
  start_ = start;
  bytes_ = bytes;
}

}  // namespace adversary
