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

// A value is one word. Named constants, tuples and sets are interned (compound.h), so equal values
// have equal numbers; but those numbers, and with them <=>, differ from run to run.
struct Value {
  enum class Kind : std::uint8_t { nil, boolean, integer, symbol, tuple, set };

  std::int64_t number = 0;
  Kind kind = Kind::nil;

  static constexpr Value nil() { return {}; }
  static constexpr Value boolean(bool b) { return {b ? 1 : 0, Kind::boolean}; }
  static constexpr Value integer(std::int64_t n) { return {n, Kind::integer}; }

  constexpr bool is_integer() const { return kind == Kind::integer; }
  auto operator<=>(const Value&) const = default;

  template <typename H>
  friend H AbslHashValue(H hash, const Value& value) {
    return H::combine(std::move(hash), value.number, value.kind);
  }
};

std::string to_string(Value value);

std::string to_json(Value value);
std::string to_json(ProcessId p);

}  // namespace adversary
