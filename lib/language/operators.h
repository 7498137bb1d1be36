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
  ceil_log,  // Of b, to the base a.
  pair,
  append,  // To a tuple.
  insert,  // Into a set.
  item,    // Of a tuple or a set, counted from 0.
  unpack,  // The tuple a, which must have b items.
  negate,  // From here on they ignore their second operand.
  ceil_log2,
  floor_log2,
  floor_sqrt,
  size,
};

constexpr bool gives_boolean(Operator op) { return op <= Operator::member; }

// Nothing on an overflow, a division by zero or an operand of the wrong kind.
std::optional<Value> apply(Operator op, Value a, Value b);
// Why apply() gave nothing.
std::string why_undefined(Operator op, Value a, Value b);
// For one that has no value: whether that is only for the product's limit on the size of a value.
bool would_be_too_large(Operator op, Value a, Value b);

}  // namespace adversary
