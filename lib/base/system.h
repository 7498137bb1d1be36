// All that depends on the operating system. Each function has a fallback in standard C++, which a
// build with ADVERSARY_PORTABLE uses on any system.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <vector>

namespace adversary::os {

// Both return nothing if the system does not tell. The available memory is the machine's, or the
// limit of a container or a cluster's job if that is lower.
std::optional<std::uint64_t> resident_bytes();
std::optional<std::uint64_t> available_bytes();

// A block of memory that may grow to gigabytes.
struct Block {
  void* start = nullptr;
  std::size_t bytes = 0;
};
// Returns a block of at least `bytes` that holds the old one's contents, followed by zeros. If it
// throws std::bad_alloc, the old block is unchanged.
Block grow(Block old, std::size_t bytes);
void release(Block block);

// These three only tune the heap, and may do nothing.
void prefer_huge_pages(void* start, std::size_t bytes);
void trim_heap();  // Returns free pages to the system.
void tune_heap_for_large_arrays();

// Both return the error number, or 0. A system that cannot sync at all gives no error.
int sync_to_disk(const std::string& file_or_folder);
int why_not_writable(const std::string& path);
// This is safe in a signal handler.
void remove_file(const char* path);

// The fallback is a random number.
std::uint32_t process_id();
std::optional<std::string> home_of(const std::string& user);
bool is_terminal(std::FILE* stream);

// Lists the signals that end a program by default, and that a user or a scheduler may send.
std::vector<int> terminating_signals();
bool is_ignored(int signal);
// After this, a write beyond the limit on file sizes fails instead of ending the program.
void ignore_file_size_signal();

}  // namespace adversary::os
