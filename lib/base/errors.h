// Defines the errors that reach the user, each with its exit code.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>

namespace adversary {

struct FilePosition {
  std::string file;
  std::uint64_t line = 0;    // Both count from 1.
  std::uint64_t column = 0;  // It is 0 if the whole line is meant.
};

// This is a message that begins with a position in a user's file.
struct Diagnostic {
  std::string text;
  std::string reason;  // This is the first line of the text, without the position.
  FilePosition position;
};

class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& message) : std::runtime_error(message) {}
  explicit Failure(const Diagnostic& diagnostic)
      : std::runtime_error(diagnostic.text),
        diagnostic_(std::make_shared<Diagnostic>(diagnostic)) {}

  const FilePosition* position() const { return diagnostic_ ? &diagnostic_->position : nullptr; }
  const char* reason() const { return diagnostic_ ? diagnostic_->reason.c_str() : what(); }

 private:
  std::shared_ptr<const Diagnostic> diagnostic_;  // A pointer can be copied without throwing.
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
