// The errors that reach the user, each with its exit status.
#pragma once

#include <stdexcept>
#include <string>

namespace adversary {

// A message that begins with a place in a user's file, as a compiler's does.
struct Diagnostic {
  std::string text;
  std::string reason;  // It is the text's first line, without the place.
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

// Bad input, or an algorithm outside a theorem's class: exit status 2.
class InputError : public Failure {
 public:
  using Failure::Failure;
};

// A file could not be written. The status is the same, but the result is still worth a report.
class OutputError : public InputError {
 public:
  using InputError::InputError;
};

// A witness that is malformed or untrue: exit status 1.
class InvalidWitness : public Failure {
 public:
  using Failure::Failure;
};

// From work that reached a limit and has nothing to hand back: exit status 3.
class CutShort : public Failure {
 public:
  using Failure::Failure;
};

// From a step that leads to a false `assume`. That step is in no execution of the lock.
class FailedAssumption : public CutShort {
 public:
  explicit FailedAssumption(const std::string& place)
      : CutShort(place + ": an assumption ends the execution here"), place_(place) {}

  const char* place() const { return place_.what(); }  // "file:line:column"

 private:
  std::runtime_error place_;
};

// The place of the assumption that cut the work short; empty if something else did.
inline std::string assumption_in(const CutShort& limit) {
  const auto* failed = dynamic_cast<const FailedAssumption*>(&limit);
  return failed == nullptr ? "" : failed->place();
}

}  // namespace adversary
