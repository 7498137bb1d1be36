// Source text, positions in it, and the error for input that must be refused.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace adversary {

struct Source {
  std::string name;  // For messages only; never opened.
  std::string text;
};

struct Position {
  std::uint32_t line = 0;  // Both count from 1.
  std::uint32_t column = 0;
};

// "file:line:column: error: message", then the line, a caret and the hint, if any.
std::string diagnostic(const Source& source, Position position, std::string_view message,
                       std::string_view hint = {});

// Bad input, or an algorithm outside a theorem's class: exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws InputError with the diagnostic.
[[noreturn]] void refuse(const Source& source, Position position, std::string_view message,
                         std::string_view hint = {});

// "did you mean `x`?" for the nearest candidate, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

// With control characters replaced, so that a user's text cannot drive the terminal.
std::string printable(std::string_view text);

}  // namespace adversary
