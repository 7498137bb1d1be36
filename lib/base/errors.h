// The errors that reach the user, each with its exit status.
#pragma once

#include <stdexcept>
#include <string_view>

namespace adversary {

// Bad input, or an algorithm outside a theorem's class: exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A file could not be written. The status is the same, but the result is still worth a report.
class OutputError : public InputError {
 public:
  using InputError::InputError;
};

// A witness that is malformed or untrue: exit status 1.
class InvalidWitness : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An `assume` that fails ends an execution as a limit does. Its message ends in these words.
inline constexpr std::string_view failed_assumption = "an assumption ends the execution here";
constexpr bool is_assumption(std::string_view limit) { return limit.ends_with(failed_assumption); }

// From work that reached a limit and has nothing to hand back: exit status 3.
class CutShort : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace adversary
