// Source text, positions in it, and what is wrong at one.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/errors.h"
#include "lib/base/text.h"

namespace adversary {

struct Source {
  std::string name;  // For messages only; never opened.
  std::string text;
  // The text of an import: of a catalogue name, or of a path, which starts with `.` or `/` and is
  // relative to this source. Nothing if there is none. It is the compiler's only way to a file.
  std::function<std::optional<std::string>(const std::string& key)> load;
};

struct Position {
  std::uint32_t line = 0;  // Both count from 1.
  std::uint32_t column = 0;
  std::uint32_t file = 0;  // 0 is the lock's own; its imports follow.
};

// Within one file.
constexpr bool is_before(Position a, Position b) {
  return a.line != b.line ? a.line < b.line : a.column < b.column;
}

// A stretch of a file's plain text.
struct Bytes {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// A line of one of a lock's files, in one number. In the lock's own file it is the line itself.
inline constexpr int line_bits = 21;
constexpr std::uint32_t packed_line(Position at) { return at.file << line_bits | at.line; }
constexpr std::uint32_t file_of(std::uint32_t packed) { return packed >> line_bits; }
constexpr std::uint32_t line_of(std::uint32_t packed) { return packed & ((1U << line_bits) - 1); }

// "file:line:column: error: message", then the line, a caret and the hint, if any.
Diagnostic diagnostic(const Source& source, Position position, std::string_view message,
                      std::string_view hint = {}, std::string_view label = "error");

// What is wrong at a place in a lock; whoever knows its files turns this into an InputError.
struct Refusal {
  Position position;
  std::string message;
  std::string hint;
};

// Throws Refusal.
[[noreturn]] void refuse(Position position, std::string message, std::string_view hint = {});

}  // namespace adversary
