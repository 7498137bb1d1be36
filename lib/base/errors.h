// Defines the errors that reach the user, each with its exit code.
#pragma once

#include <stdexcept>
#include <string>

namespace adversary {

// This is a message that begins with a position in a user's file, as a compiler's does.
struct Diagnostic {
  std::string text;
  std::string reason;  // This is the first line of the text, without the position.
};

class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& message) : std::runtime_error(message), reason_(message) {}
  explicit Failure(const Diagnostic& diagnostic)
      : std::runtime_error(diagnostic.text), reason_(diagnostic.reason), has_position_(true) {}

  bool has_position() const { return has_position_; }
  const char* reason() const { return reason_.what(); }

 private:
  std::runtime_error reason_;  // Unlike a string, it can be copied without throwing.
  bool has_position_ = false;
};

// The input is bad, or the algorithm is outside a theorem's class. The exit code is 2.
class InputError : public Failure {
 public:
  using Failure::Failure;
};

// A file could not be written. The exit code is 2, but the result is still reported.
class OutputError : public InputError {
 public:
  using InputError::InputError;
};

// A witness is malformed or its claims are false. The exit code is 1.
class InvalidWitness : public Failure {
 public:
  using Failure::Failure;
};

// The work reached a limit and has no result to return. The exit code is 3.
class CutShort : public Failure {
 public:
  using Failure::Failure;
};

// A step led to a false `assume`, so it belongs to no execution of the lock.
class FailedAssumption : public CutShort {
 public:
  explicit FailedAssumption(const std::string& place)
      : CutShort(place + ": an assumption ends the execution here"), place_(place) {}

  const char* place() const { return place_.what(); }  // "file:line:column"

 private:
  std::runtime_error place_;
};

// Returns the position of the assumption that cut the work short, or "" if something else did.
inline std::string assumption_in(const CutShort& limit) {
  const auto* failed = dynamic_cast<const FailedAssumption*>(&limit);
  return failed == nullptr ? "" : failed->place();
}

}  // namespace adversary
