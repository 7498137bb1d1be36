// Defines source files, positions in them, and errors at a position.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "lib/base/errors.h"
#include "lib/base/text.h"

namespace adversary {

struct Source {
  std::string name;  // The name appears in messages, and is never opened.
  std::string text;
  // Returns the text of an import, if it exists. The key is a catalogue name, or a path that starts
  // with `.` or `/` and is relative to this source. The compiler reads files only through this.
  std::function<std::optional<std::string>(const std::string& key)> load;
};

struct Position {
  std::uint32_t line = 0;  // Both count from 1.
  std::uint32_t column = 0;
  std::uint32_t file = 0;  // File 0 is the lock's own, and its imports follow.
};

// Both positions must be in the same file.
constexpr bool is_before(Position a, Position b) {
  return a.line != b.line ? a.line < b.line : a.column < b.column;
}

struct ByteRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// A packed line holds a file and a line in one number. In the lock's own file it equals the line.
inline constexpr int line_bits = 21;
constexpr std::uint32_t packed_line(Position at) { return at.file << line_bits | at.line; }
constexpr std::uint32_t file_of(std::uint32_t packed) { return packed >> line_bits; }
constexpr std::uint32_t line_of(std::uint32_t packed) { return packed & ((1U << line_bits) - 1); }

// Formats "file:line:column: error: message", followed by the line, a caret and any hint.
Diagnostic diagnostic(const Source& source, Position position, std::string_view message,
                      std::string_view hint = {}, std::string_view label = "error");

// This is an error at a position in a lock. A caller that has the files turns it into InputError.
struct SourceError {
  Position position;
  std::string message;
  std::string hint;
};

// Throws SourceError.
[[noreturn]] void refuse(Position position, std::string message, std::string_view hint = {});

}  // namespace adversary
