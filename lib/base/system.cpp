#include "lib/base/system.h"

#if !defined(ADVERSARY_PORTABLE) && (defined(__unix__) || defined(__APPLE__)) && !defined(__wasm__)
#define ADVERSARY_POSIX
#include <fcntl.h>
#include <pwd.h>
#include <unistd.h>
#ifdef __linux__
#define ADVERSARY_LINUX
#include <sys/mman.h>
#endif
#ifdef __APPLE__
#define ADVERSARY_MACH
#include <mach/mach.h>
#endif
#ifdef __GLIBC__
#define ADVERSARY_GLIBC
#include <malloc.h>
#endif
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <new>
#include <random>

#include "lib/base/available_memory.h"
#include "lib/base/numbers.h"

namespace adversary::os {
namespace {

// Fills the new block from the old one, which must lie on the heap.
Block moved(Block old, Block fresh) {
  if (fresh.start == nullptr) throw std::bad_alloc();
  if (old.start != nullptr) std::memcpy(fresh.start, old.start, old.bytes);
  std::free(old.start);
  return fresh;
}

Block grow_on_heap(Block old, std::size_t bytes) {
  bytes = std::max<std::size_t>(bytes, 64);
  return moved(old, {std::calloc(bytes, 1), bytes});
}

}  // namespace

#ifdef ADVERSARY_LINUX
namespace {

constexpr std::size_t huge_page = 2 << 20;

// From this size on, one huge page is faster than many small ones.
bool is_mapped(std::size_t bytes) { return bytes >= huge_page / 8; }

}  // namespace

std::optional<std::uint64_t> resident_bytes() {
  std::string size;
  std::string resident;
  std::ifstream("/proc/self/statm") >> size >> resident;
  const std::optional<std::uint64_t> pages = decimal<std::uint64_t>(resident);
  return pages ? std::optional(*pages * sysconf(_SC_PAGESIZE)) : std::nullopt;
}

// A mapped block grows without copying, and takes memory only where it has been written.
Block grow(Block old, std::size_t bytes) {
  if (!is_mapped(bytes)) return grow_on_heap(old, bytes);
  bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  void* start = is_mapped(old.bytes) ? mremap(old.start, old.bytes, bytes, MREMAP_MAYMOVE)
                                     : mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  prefer_huge_pages(start, bytes);
  return is_mapped(old.bytes) ? Block{start, bytes} : moved(old, {start, bytes});
}

void release(Block block) {
  if (is_mapped(block.bytes)) {
    munmap(block.start, block.bytes);
  } else {
    std::free(block.start);
  }
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char*>(start) - offset, bytes, MADV_HUGEPAGE);
#endif
}
#else
std::optional<std::uint64_t> resident_bytes() {
#ifdef ADVERSARY_MACH
  mach_task_basic_info info{};
  mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
  if (task_info(mach_task_self(), MACH_TASK_BASIC_INFO, reinterpret_cast<task_info_t>(&info),
                &count) == KERN_SUCCESS)
    return info.resident_size;
#endif
  return std::nullopt;
}

Block grow(Block old, std::size_t bytes) { return grow_on_heap(old, bytes); }
void release(Block block) { std::free(block.start); }
void prefer_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}
#endif

#ifdef ADVERSARY_GLIBC
void trim_heap() { malloc_trim(0); }

void tune_heap_for_large_arrays() {
  // By default this threshold adapts, and each round's large arrays stay resident once freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  // Up to 64 MiB of freed memory is kept for the next round, because fresh pages are slow.
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
}
#else
void trim_heap() {}
void tune_heap_for_large_arrays() {}
#endif

#ifdef ADVERSARY_POSIX
std::optional<std::uint64_t> available_bytes() {
  const std::int64_t pages = sysconf(_SC_PHYS_PAGES);
  if (pages <= 0) return std::nullopt;
  std::uint64_t bytes = pages * sysconf(_SC_PAGESIZE);
#ifdef ADVERSARY_LINUX
  bytes = std::min(bytes, cgroup_limit("/proc/self"));
#endif
  return bytes;
}

int sync_to_disk(const std::string& file_or_folder) {
  int file = open(file_or_folder.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0 && errno == EISDIR) file = open(file_or_folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return errno;
  int error = 0;
  do {
    error = fsync(file) == 0 ? 0 : errno;
  } while (error == EINTR);
  close(file);
  return error == EINVAL || error == ENOTSUP ? 0 : error;
}

int why_not_writable(const std::string& path) {
  return access(path.c_str(), W_OK) == 0 ? 0 : errno;
}

void remove_file(const char* path) { unlink(path); }

std::uint32_t process_id() { return getpid(); }

std::optional<std::string> home_of(const std::string& user) {
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 1 << 14> buffer{};
  getpwnam_r(user.c_str(), &entry, buffer.data(), buffer.size(), &found);
  return found == nullptr ? std::nullopt : std::optional<std::string>(found->pw_dir);
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

std::vector<int> terminating_signals() {
  return {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
}

bool is_ignored(int signal) {
  struct sigaction present {};
  sigaction(signal, nullptr, &present);
  return present.sa_handler == SIG_IGN;
}

void ignore_file_size_signal() { std::signal(SIGXFSZ, SIG_IGN); }
#else
std::optional<std::uint64_t> available_bytes() { return std::nullopt; }
int sync_to_disk(const std::string& /*file_or_folder*/) { return 0; }
int why_not_writable(const std::string& /*path*/) { return 0; }
void remove_file(const char* path) { std::remove(path); }
std::uint32_t process_id() { return std::random_device()(); }
std::optional<std::string> home_of(const std::string& /*user*/) { return std::nullopt; }
bool is_terminal(std::FILE* /*stream*/) { return false; }
std::vector<int> terminating_signals() { return {SIGINT, SIGTERM}; }

bool is_ignored(int signal) {
  const auto present = std::signal(signal, SIG_IGN);
  std::signal(signal, present);
  return present == SIG_IGN;
}

void ignore_file_size_signal() {}
#endif

}  // namespace adversary::os
