#include "lib/language/constants.h"

#include <fmt/core.h>

#include <limits>

namespace adversary {

using syntax::Expression;

std::optional<Operator> pure_function(const Source& source, const Expression& call) {
  std::optional<Operator> op;
  if (call.name == "min") op = Operator::min;
  if (call.name == "max") op = Operator::max;
  if (op && call.operands.size() != 2) {
    refuse(source, call.position, fmt::format("`{}` takes 2 arguments", call.name));
  }
  if (op) return op;
  if (call.name == "ceil_log2") op = Operator::ceil_log2;
  if (call.name == "floor_log2") op = Operator::floor_log2;
  if (op && call.operands.size() != 1) {
    refuse(source, call.position, fmt::format("`{}` takes 1 argument", call.name));
  }
  return op;
}

Value evaluate(const Source& source, const Expression& e, const Lookup& lookup) {
  const auto holds = [&](const Expression& condition) {
    const Value value = evaluate(source, condition, lookup);
    if (value.kind != Value::Kind::boolean) {
      refuse(source, condition.position,
             fmt::format("expected true or false, found {}", to_string(value)));
    }
    return value.number != 0;
  };
  switch (e.kind) {
    case Expression::Kind::literal: return e.value;
    case Expression::Kind::name: return lookup(e);
    case Expression::Kind::not_: return Value::boolean(!holds(e.operands[0]));
    case Expression::Kind::and_:
      return Value::boolean(holds(e.operands[0]) && holds(e.operands[1]));
    case Expression::Kind::or_: return Value::boolean(holds(e.operands[0]) || holds(e.operands[1]));
    default: break;
  }
  const std::optional<Operator> op =
      e.kind == Expression::Kind::call ? pure_function(source, e) : e.op;
  if (!op) {
    refuse(source, e.position, fmt::format("`{}` cannot be used in a declaration", e.name),
           "the functions here are min, max, ceil_log2 and floor_log2");
  }
  const Value a = evaluate(source, e.operands[0], lookup);
  const Value b = e.operands.size() > 1 ? evaluate(source, e.operands[1], lookup) : a;
  const std::optional<Value> result = apply(*op, a, b);
  if (!result) refuse(source, e.position, why_undefined(*op, a, b));
  return *result;
}

std::int64_t evaluate_integer(const Source& source, const Expression& e, const Lookup& lookup) {
  const Value value = evaluate(source, e, lookup);
  if (value.kind != Value::Kind::integer) {
    refuse(source, e.position, fmt::format("expected an integer, found {}", to_string(value)));
  }
  return value.number;
}

std::string to_string(const Domain& domain) {
  std::string text = fmt::format("{}..{}", domain.low, domain.high);
  if (domain.kind == Value::Kind::boolean) text = "bool";
  if (domain.low == std::numeric_limits<std::int64_t>::min()) text = "int";
  return domain.has_nil ? text + " | nil" : text;
}

}  // namespace adversary
