// A scheduler's choice, and what came of it.
#pragma once

#include <array>
#include <bit>
#include <optional>
#include <string_view>

#include "lib/language/op.h"
#include "lib/language/value.h"
#include "lib/machine/memory_model.h"

namespace adversary {

// An optional value in nine bytes, since a witness keeps one with every move.
class Chosen {
 public:
  constexpr Chosen() = default;
  constexpr Chosen(std::nullopt_t) {}
  constexpr Chosen(Value value) : number_(std::bit_cast<Bytes>(value.number)), kind_(value.kind) {}
  constexpr Chosen(std::optional<Value> value) : Chosen(value ? Chosen(*value) : Chosen()) {}

  constexpr explicit operator bool() const { return kind_ != none; }
  constexpr Value operator*() const { return {std::bit_cast<std::int64_t>(number_), kind_}; }
  constexpr Value value_or(Value other) const { return *this ? **this : other; }

 private:
  using Bytes = std::array<std::uint8_t, sizeof(std::int64_t)>;
  static constexpr auto none = static_cast<Value::Kind>(UINT8_MAX);

  Bytes number_{};
  Value::Kind kind_ = none;
};

struct Move {
  enum class Kind : std::uint8_t {
    step,    // The poised step; or the next part of a write that the process has invoked.
    commit,  // Store a buffered write.
    invoke,  // Open the poised write.
  };

  ProcessId process{};
  Kind kind = Kind::step;
  std::uint32_t pending : 16 = 0;  // Of a commit: its place in the buffer, which only PSO can vary.
  // How a coin falls, unless a seed fixes it; what a read returns while a write to its cell is
  // open; or what writes that overlapped leave behind.
  Chosen choice;
};
static_assert(sizeof(Move) == 16);

struct Event {
  ProcessId process{};
  Op op = Op::try_;
  bool stored = false;         // It wrote the cell in memory (an invoke does; a respond does not).
  bool buffered = false;       // A write into the buffer, or a read served from it.
  bool scrambles = false;      // A respond that leaves `value`, which may be any, in the cell.
  bool changed_state = false;  // The process's own state differs afterwards.
  bool waits = false;          // It leaves the process as it was, or within the same `await`.
  bool is_leaving = false;     // The process is between its `exit` and its next `try`.
  std::uint32_t line = 0;      // Packed (source.h).
  CellId cell{};
  // What a read, read-modify-write or flip returned; what a write, commit or invoke stores.
  Value value;

  bool has_value() const {
    return (has_cell(op) && op != Op::respond) || op == Op::flip || scrambles;
  }
  // Whether `value` is what it puts into the cell or the buffer, and not what it returns.
  bool gives_value() const { return op == Op::write || (op >= Op::commit && op <= Op::effect); }
};

}  // namespace adversary
