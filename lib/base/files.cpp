#include "lib/base/files.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "lib/base/errors.h"
#include "lib/base/text_encoding.h"

namespace adversary {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_wide_bytes = std::size_t{128} << 20;

std::atomic<const char*> draft_in_progress = nullptr;

[[noreturn]] void fail(std::string_view verb, const std::string& path) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path, std::strerror(errno)));
}

void read_blocks(const std::string& path, const std::function<void(std::string_view)>& take) {
  std::ifstream in(path, std::ios::binary);
  if (!in) fail("read", path);
  std::vector<char> block(1U << 16);
  while (in) {
    in.read(block.data(), static_cast<std::streamsize>(block.size()));
    if (in.bad()) fail("read", path);
    take({block.data(), static_cast<std::size_t>(in.gcount())});
  }
}

}  // namespace

std::string read_whole_file(const std::string& path, std::size_t most_bytes) {
  std::string text;
  read_blocks(path, [&](std::string_view block) {
    text += block;
    if (text.size() > most_bytes)
      throw InputError(fmt::format("{} has more than {} bytes", path, most_bytes));
  });
  return text;
}

void read_lines(const std::string& path, const std::function<void(std::string_view)>& take) {
  std::string line;
  bool after_return = false;
  const auto end_line = [&] {
    const bool is_ascii = std::ranges::all_of(line, [](unsigned char c) { return c < 0x80; });
    take(is_ascii ? line : line = as_plain_text(line));
    line.clear();
  };
  const auto split = [&](std::string_view block) {
    while (!block.empty()) {
      const std::size_t end =
          std::ranges::find_if(block, [](char c) { return c == '\n' || c == '\r'; }) -
          block.begin();
      line += block.substr(0, end);
      if (line.size() > max_record_bytes)
        throw InputError(
            fmt::format("{} has a line of more than {} MiB", path, max_record_bytes >> 20));
      const bool completes_pair =
          std::exchange(after_return, end < block.size() && block[end] == '\r') && block[0] == '\n';
      if (end < block.size() && !completes_pair) end_line();
      block.remove_prefix(std::min(end + 1, block.size()));
    }
  };
  std::optional<bool> is_wide;
  std::string wide;  // UTF-16 comes from an editor, so it fits in memory.
  read_blocks(path, [&](std::string_view block) {
    if (!is_wide) is_wide = is_wide_text(block);
    if (!*is_wide) return split(block);
    wide += block;
    if (wide.size() > max_wide_bytes)
      throw InputError(
          fmt::format("{} is no UTF-8, and has more than {} MiB", path, max_wide_bytes >> 20));
  });
  split(as_plain_text(wide));
  if (!line.empty()) end_line();
}

void remove_draft() {
  if (const char* path = draft_in_progress.load()) unlink(path);
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  const fs::path folder = fs::path(path).parent_path();
  if (path.empty() || fs::is_directory(path, ignored))
    throw InputError(fmt::format("cannot write `{}`: that is no file name", path));
  if (!fs::exists(path, ignored) && access(folder.empty() ? "." : folder.c_str(), W_OK) != 0)
    fail("write", path);
}

void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  const auto write_to = [&](const std::string& target) {
    std::ofstream out(target, std::ios::binary);
    if (!out) fail("write", path);
    write(out);
    out.close();
    if (!out) fail("write", path);
  };
  std::error_code ignored;
  const bool exists = fs::exists(path, ignored);
  if (exists && !fs::is_regular_file(path, ignored)) {  // A device or a pipe cannot be replaced.
    write_to(path);
    return;
  }
  const std::string target = exists ? fs::canonical(path).string() : path;
  const std::string draft = fmt::format("{}.{}.part", target, getpid());
  draft_in_progress = draft.c_str();
  try {
    write_to(draft);
    if (std::rename(draft.c_str(), target.c_str()) != 0) fail("write", path);
  } catch (...) {
    fs::remove(draft, ignored);
    draft_in_progress = nullptr;
    throw;
  }
  draft_in_progress = nullptr;
}

}  // namespace adversary
