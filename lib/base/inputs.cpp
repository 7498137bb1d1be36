#include "lib/base/inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <optional>
#include <utility>
#include <vector>

#include "lib/base/errors.h"
#include "lib/base/text_encoding.h"

namespace adversary {
namespace {

constexpr std::size_t block_bytes = 1U << 16;
constexpr std::size_t max_wide_bytes = std::size_t{128} << 20;

[[noreturn]] void fail_to_read(const std::string& path) {
  throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
}

}  // namespace

bool Inputs::is_regular(const std::string& path) const {
  std::error_code ignored;
  return is_given(path) || std::filesystem::is_regular_file(path, ignored);
}

void Inputs::refuse_if_output(const std::string& path) const {
  if (std::error_code ignored;
      is_regular(path) && std::filesystem::equivalent(path, output_, ignored))
    throw InputError(fmt::format("the output {} would replace the input {}; choose another name",
                                 output_, path));
}

void Inputs::read_blocks(const std::string& path,
                         const std::function<void(std::string_view)>& take) const {
  if (const auto given = given_.find(path); given != given_.end()) {
    for (std::size_t start = 0; start < given->second.size(); start += block_bytes)
      take(given->second.substr(start, block_bytes));
    return;
  }
  refuse_if_output(path);
  // Some standard libraries open a folder as an empty file.
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    errno = EISDIR;
    fail_to_read(path);
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) fail_to_read(path);
  std::vector<char> block(block_bytes);
  while (in) {
    in.read(block.data(), static_cast<std::streamsize>(block.size()));
    if (in.bad()) fail_to_read(path);
    take({block.data(), static_cast<std::size_t>(in.gcount())});
  }
}

std::string Inputs::read(const std::string& path, std::size_t most_bytes) const {
  std::string text;
  read_blocks(path, [&](std::string_view block) {
    text += block;
    if (text.size() > most_bytes)
      throw InputError(fmt::format("{} has more than {} bytes", path, most_bytes));
  });
  return text;
}

void Inputs::read_lines(const std::string& path,
                        const std::function<void(std::string_view)>& take) const {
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

}  // namespace adversary
