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
  add,
  subtract,
  multiply,
  divide,
  modulo,
  power,
  min,
  max,
  negate,
  ceil_log2,
  floor_log2,  // These ignore their second operand.
};

constexpr bool gives_boolean(Operator op) { return op <= Operator::at_least; }

// Nothing on an overflow, a division by zero or an operand that is no integer.
std::optional<Value> apply(Operator op, Value a, Value b);
// Why apply() gave nothing.
std::string why_undefined(Operator op, Value a, Value b);

}  // namespace adversary
