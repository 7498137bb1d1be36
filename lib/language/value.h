// The values of the language, and the ids of processes and cells.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <utility>

namespace adversary {

enum class ProcessId : std::uint32_t {};
constexpr std::uint32_t index(ProcessId p) { return static_cast<std::uint32_t>(p); }

// One shared cell: a scalar or an element of an array. Only its Program can take it apart.
enum class CellId : std::uint64_t {};

struct Value {
  enum class Kind : std::uint8_t { nil, boolean, integer };

  std::int64_t number = 0;
  Kind kind = Kind::nil;

  static constexpr Value nil() { return {}; }
  static constexpr Value boolean(bool b) { return {b ? 1 : 0, Kind::boolean}; }
  static constexpr Value integer(std::int64_t n) { return {n, Kind::integer}; }

  auto operator<=>(const Value&) const = default;

  template <typename H>
  friend H AbslHashValue(H hash, const Value& value) {
    return H::combine(std::move(hash), value.number, value.kind);
  }
};

// As the language spells it.
inline std::string to_string(Value value) {
  if (value.kind == Value::Kind::nil) return "nil";
  if (value.kind == Value::Kind::boolean) return value.number != 0 ? "true" : "false";
  return std::to_string(value.number);
}

// The declared type of a shared cell: low..high (0..1 for bool), and perhaps nil.
struct Domain {
  Value::Kind kind = Value::Kind::integer;
  std::int64_t low = 0;
  std::int64_t high = 0;
  bool has_nil = false;

  constexpr bool contains(Value value) const {
    if (value.kind == Value::Kind::nil) return has_nil;
    return value.kind == kind && low <= value.number && value.number <= high;
  }
};

}  // namespace adversary
