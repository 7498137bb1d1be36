#include "lib/language/constants.h"

#include <fmt/core.h>

#include "lib/language/compound.h"
#include "lib/language/foreign.h"

namespace adversary {

using syntax::Expression;

namespace {

constexpr std::pair<std::string_view, Operator> functions[] = {{"min", Operator::min},
                                                               {"max", Operator::max},
                                                               {"ceil_log", Operator::ceil_log},
                                                               {"ceil_log2", Operator::ceil_log2},
                                                               {"floor_log2", Operator::floor_log2},
                                                               {"floor_sqrt", Operator::floor_sqrt},
                                                               {"size", Operator::size}};

Value evaluate_compound(const Expression& e, const Lookup& lookup) {
  std::vector<Value> parts;
  parts.reserve(e.operands.size());
  for (const Expression& part : e.operands) parts.push_back(evaluate(part, lookup));
  const auto value = e.kind == Expression::Kind::set ? set_of(parts) : tuple_of(parts);
  if (!value) refuse(e.position, why_undefined(Operator::pair, {}, {}));
  return *value;
}

}  // namespace

void expect_arguments(const Expression& call, std::size_t given, std::size_t wanted) {
  if (given == wanted) return;
  refuse(call.position,
         fmt::format("`{}` takes {} argument{}", call.name, wanted, wanted == 1 ? "" : "s"));
}

std::optional<Operator> pure_function(const Expression& call) {
  for (const auto& [name, op] : functions) {
    if (name != call.name || call.kind != Expression::Kind::call) continue;
    expect_arguments(call, call.operands.size(), op >= Operator::negate ? 1 : 2);
    return op;
  }
  return std::nullopt;
}

std::vector<std::string> pure_function_names() {
  std::vector<std::string> names;
  for (const auto& [name, op] : functions) names.emplace_back(name);
  return names;
}

Value evaluate(const Expression& e, const Lookup& lookup) {
  using Kind = Expression::Kind;
  const auto holds = [&](const Expression& condition) {
    const Value value = evaluate(condition, lookup);
    if (value.kind != Value::Kind::boolean)
      refuse(condition.position, fmt::format("expected true or false, found {}", to_string(value)));
    return value.number != 0;
  };
  switch (e.kind) {
    case Kind::literal: return e.value;
    case Kind::name:
    case Kind::field: return lookup(e);
    case Kind::not_: return Value::boolean(!holds(e.operands[0]));
    case Kind::and_: return Value::boolean(holds(e.operands[0]) && holds(e.operands[1]));
    case Kind::or_: return Value::boolean(holds(e.operands[0]) || holds(e.operands[1]));
    case Kind::conditional: return evaluate(e.operands[holds(e.operands[0]) ? 1 : 2], lookup);
    case Kind::tuple:
    case Kind::set: return evaluate_compound(e, lookup);
    case Kind::forall:
    case Kind::exists:
    case Kind::place:
      refuse(e.position, "this cannot be used in a declaration",
             "put it in a function, or in an invariant");
    default: break;
  }
  const std::optional<Operator> op = e.kind == Kind::operation ? e.op : pure_function(e);
  if (!op) {
    refuse(e.position, fmt::format("`{}` cannot be used in a declaration", e.name),
           hint_for_function(e.name).empty()
               ? "only built-in functions such as min and ceil_log2 can"
               : hint_for_function(e.name));
  }
  const Value a = evaluate(e.operands[0], lookup);
  const Value b = e.operands.size() > 1 ? evaluate(e.operands[1], lookup) : a;
  const std::optional<Value> result = apply(*op, a, b);
  if (!result) refuse(e.position, why_undefined(*op, a, b));
  return *result;
}

}  // namespace adversary
