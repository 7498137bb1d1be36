// What the operators and functions compute, at compile time and at run time alike.
#pragma once

#include <optional>
#include <string>

#include "lib/language/value.h"

namespace adversary {

enum class Operator : std::uint8_t {
  equal,
  unequal,
  less,
  at_most,
  greater,
  at_least,
  member,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  power,
  bit_and,
  bit_or,
  bit_xor,
  min,
  max,
  ceil_log,  // log of b to the base a, rounded up
  pair,
  append,  // the tuple a, followed by b
  insert,  // the set a, with b added
  item,    // item b of the tuple or set a, counted from 0
  unpack,  // the tuple a, which must have b items
  negate,  // From here on they ignore their second operand.
  ceil_log2,
  floor_log2,
  floor_sqrt,
  size,
};

constexpr bool gives_boolean(Operator op) { return op <= Operator::member; }

// Returns nothing on an overflow, a division by zero or an operand of the wrong kind.
std::optional<Value> apply(Operator op, Value a, Value b);
// Explains why apply() returned nothing.
std::string why_undefined(Operator op, Value a, Value b);
// Whether apply() failed only because of max_value_parts, and not through a fault of the lock.
bool would_be_too_large(Operator op, Value a, Value b);

}  // namespace adversary
