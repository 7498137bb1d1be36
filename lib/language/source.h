// Source text, positions in it, and the error for input that must be refused.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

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

}  // namespace adversary
