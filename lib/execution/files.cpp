#include "lib/execution/files.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <vector>

#include "lib/language/source.h"

namespace adversary {
namespace {

namespace fs = std::filesystem;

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
  read_blocks(path, [&](std::string_view block) {
    for (std::size_t end = block.find('\n'); end != std::string_view::npos;
         end = block.find('\n')) {
      line += block.substr(0, end);
      take(line);
      line.clear();
      block.remove_prefix(end + 1);
    }
    line += block;
    if (line.size() > 1U << 24)
      throw InputError(fmt::format("{} has a line of more than 16 MiB", path));
  });
  if (!line.empty()) take(line);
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
  try {
    write_to(draft);
    if (std::rename(draft.c_str(), target.c_str()) != 0) fail("write", path);
  } catch (...) {
    fs::remove(draft, ignored);
    throw;
  }
}

}  // namespace adversary
