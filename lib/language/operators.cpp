#include "lib/language/operators.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace adversary {
namespace {

using Number = std::optional<std::int64_t>;

Number power(std::int64_t base, std::int64_t exponent) {
  if (exponent < 0) return {};
  std::int64_t result = 1;
  while (true) {
    if (exponent % 2 == 1 && __builtin_mul_overflow(result, base, &result)) return {};
    exponent /= 2;
    if (exponent == 0) return result;
    if (__builtin_mul_overflow(base, base, &base)) return {};
  }
}

Number arithmetic(Operator op, std::int64_t a, std::int64_t b) {
  std::int64_t result = 0;
  switch (op) {
    case Operator::add: return __builtin_add_overflow(a, b, &result) ? Number{} : result;
    case Operator::subtract: return __builtin_sub_overflow(a, b, &result) ? Number{} : result;
    case Operator::multiply: return __builtin_mul_overflow(a, b, &result) ? Number{} : result;
    case Operator::negate: return arithmetic(Operator::subtract, 0, a);
    case Operator::divide:
      if (b == 0) return {};
      if (b == -1) return arithmetic(Operator::subtract, 0, a);
      return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
    case Operator::modulo:
      if (b == 0) return {};
      result = b == -1 ? 0 : a % b;
      return result != 0 && (result < 0) != (b < 0) ? result + b : result;
    case Operator::power: return power(a, b);
    case Operator::min: return std::min(a, b);
    case Operator::max: return std::max(a, b);
    case Operator::ceil_log2:
      return a < 1 ? Number{} : std::bit_width(static_cast<std::uint64_t>(a - 1));
    case Operator::floor_log2:
      return a < 1 ? Number{} : std::bit_width(static_cast<std::uint64_t>(a)) - 1;
    default: return {};
  }
}

}  // namespace

std::optional<Value> apply(Operator op, Value a, Value b) {
  if (op == Operator::equal) return Value::boolean(a == b);
  if (op == Operator::unequal) return Value::boolean(a != b);
  if (a.kind != Value::Kind::integer || b.kind != Value::Kind::integer) return {};
  switch (op) {
    case Operator::less: return Value::boolean(a.number < b.number);
    case Operator::at_most: return Value::boolean(a.number <= b.number);
    case Operator::greater: return Value::boolean(a.number > b.number);
    case Operator::at_least: return Value::boolean(a.number >= b.number);
    default: break;
  }
  const Number result = arithmetic(op, a.number, b.number);
  if (!result) return {};
  return Value::integer(*result);
}

std::string why_undefined(Operator op, Value a, Value b) {
  for (const Value operand : {a, b}) {
    if (operand.kind != Value::Kind::integer) {
      return fmt::format("expected an integer, found {}", to_string(operand));
    }
  }
  if ((op == Operator::divide || op == Operator::modulo) && b.number == 0)
    return "division by zero";
  if (op == Operator::power && b.number < 0) return fmt::format("negative exponent {}", b.number);
  if (op == Operator::ceil_log2 || op == Operator::floor_log2) {
    return fmt::format("logarithm of {}", a.number);
  }
  return "overflow: the result does not fit in 64 bits";
}

}  // namespace adversary
