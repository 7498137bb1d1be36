#include "lib/language/operators.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

#include "lib/language/compound.h"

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

Number ceil_log(std::int64_t base, std::int64_t n) {
  if (base < 2 || n < 1) return {};
  std::int64_t exponent = 0;
  for (--n; n > 0; n /= base) ++exponent;
  return exponent;
}

Number floor_sqrt(std::int64_t n) {
  if (n < 0) return {};
  auto root = static_cast<std::int64_t>(std::sqrt(static_cast<double>(n))) + 1;
  while (root > 0 && root > n / root) --root;
  return root;
}

bool is_set(Value value) { return value.kind == Value::Kind::set; }
bool is_tuple(Value value) { return value.kind == Value::Kind::tuple; }

bool works_on_compounds(Operator op, Value a) {
  return op == Operator::member || op == Operator::size ||
         (op >= Operator::pair && op <= Operator::unpack) ||
         (is_set(a) && (op == Operator::add || op == Operator::subtract));
}

std::optional<Value> on_compounds(Operator op, Value a, Value b) {
  const std::span<const Value> own = items(a);
  if (op == Operator::pair) return tuple_of(std::array{a, b});
  if (op == Operator::member && is_set(b))
    return Value::boolean(std::ranges::count(items(b), a) > 0);
  if (op == Operator::size && is_set(a)) return Value::integer(std::ssize(own));
  if (op == Operator::item && b.number < std::ssize(own)) return own[b.number];
  if (op == Operator::unpack && is_tuple(a) && b.number == std::ssize(own)) return a;

  std::vector<Value> result(own.begin(), own.end());
  if (op == Operator::append || op == Operator::insert) {
    result.push_back(b);
  } else if (op == Operator::add && is_set(b)) {
    result.insert(result.end(), items(b).begin(), items(b).end());
  } else if (op == Operator::subtract && is_set(b)) {
    std::erase_if(result, [&](Value item) { return std::ranges::count(items(b), item) > 0; });
  } else {
    return {};
  }
  return op == Operator::append ? tuple_of(result) : set_of(std::move(result));
}

std::string why_not_on_compounds(Operator op, Value a, Value b) {
  if (op == Operator::item) return fmt::format("{} has no such field", to_string(a));
  if (op == Operator::unpack)
    return fmt::format("expected a tuple of {}, found {}", b.number, to_string(a));
  if (!would_be_too_large(op, a, b)) return fmt::format("expected a set, found {}", to_string(b));
  return fmt::format("a value may have at most {} parts", max_value_parts);
}

// Tuples compare by the first fields in which they differ. Equal tuples give the pair (0, 0).
std::pair<Value, Value> deciding_fields(Value a, Value b) {
  if (!is_tuple(a) || !is_tuple(b) || items(a).size() != items(b).size()) return {a, b};
  for (std::size_t i = 0; i < items(a).size(); ++i) {
    if (items(a)[i] != items(b)[i]) return deciding_fields(items(a)[i], items(b)[i]);
  }
  return {Value::integer(0), Value::integer(0)};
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
    case Operator::bit_and: return a & b;
    case Operator::bit_or: return a | b;
    case Operator::bit_xor: return a ^ b;
    case Operator::min: return std::min(a, b);
    case Operator::max: return std::max(a, b);
    case Operator::ceil_log: return ceil_log(a, b);
    case Operator::floor_sqrt: return floor_sqrt(a);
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
  if (works_on_compounds(op, a)) return on_compounds(op, a, b);
  if (gives_boolean(op)) std::tie(a, b) = deciding_fields(a, b);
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

bool would_be_too_large(Operator op, Value a, Value b) {
  const bool builds = op >= Operator::pair && op <= Operator::insert;
  return builds || (op == Operator::add && is_set(a) && is_set(b));
}

std::string why_undefined(Operator op, Value a, Value b) {
  if (works_on_compounds(op, a)) return why_not_on_compounds(op, a, b);
  if (gives_boolean(op)) std::tie(a, b) = deciding_fields(a, b);
  if (gives_boolean(op) && is_tuple(a) && is_tuple(b))
    return fmt::format("{} and {} differ in length", to_string(a), to_string(b));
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
  if (op == Operator::ceil_log)
    return fmt::format("logarithm of {} to the base {}", b.number, a.number);
  if (op == Operator::floor_sqrt) return fmt::format("square root of {}", a.number);
  return "overflow: the result does not fit in 64 bits";
}

}  // namespace adversary
