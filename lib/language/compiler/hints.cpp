#include "lib/language/compiler/hints.h"

#include <fmt/core.h>

#include <algorithm>

namespace adversary {
namespace {

using syntax::Expression;

// Returns the text of a literal, an indexed name or a tuple of those, and nothing otherwise.
std::optional<std::string> spelling(const Expression& e) {
  if (e.kind == Expression::Kind::literal) return to_string(e.value);
  if (e.kind != Expression::Kind::name && e.kind != Expression::Kind::tuple) return std::nullopt;
  std::vector<std::string> parts;
  for (const Expression& operand : e.operands) {
    const std::optional<std::string> part = spelling(operand);
    if (!part) return std::nullopt;
    parts.push_back(*part);
  }
  if (e.kind == Expression::Kind::tuple) return '(' + joined(parts) + ')';
  return parts.empty() ? e.name : fmt::format("{}[{}]", e.name, joined(parts, "]["));
}

const Symbol* symbol_of(const Expression& e, const SymbolTable& scope) {
  return e.kind == Expression::Kind::name ? scope.lookup(e.name) : nullptr;
}

bool may_take_step(const Expression& e, const SymbolTable& scope) {
  const Symbol* symbol = symbol_of(e, scope);
  return e.kind == Expression::Kind::call || e.kind == Expression::Kind::member_call ||
         (symbol != nullptr && symbol->kind == Symbol::Kind::shared) ||
         std::ranges::any_of(e.operands,
                             [&](const Expression& part) { return may_take_step(part, scope); });
}

// Gives, say, "(old.next, v)" for the field `owner`, provided that each field has a unique name.
std::optional<std::string> with_field_replaced(const std::string& field, const Domain& type,
                                               const Module& module) {
  if (type.tuples.size() != 1) return std::nullopt;
  std::vector<std::string> parts(type.tuples[0].size());
  for (const auto& [name, place] : module.fields) {
    if (name.empty() || !place || *place >= std::ssize(parts)) continue;
    if (!parts[*place].empty()) return std::nullopt;
    parts[*place] = name == field ? "v" : "old." + name;
  }
  if (std::ranges::count(parts, "") > 0 || std::ranges::count(parts, "v") == 0) return std::nullopt;
  return '(' + joined(parts) + ')';
}

std::string hint_for_shared_field(const Expression& target, const Domain& type,
                                  const Module& module) {
  const std::optional<std::string> tuple = with_field_replaced(target.name, type, module);
  return fmt::format(
      "a tuple is one word, and writing it back could undo another process's change; set one "
      "field in one step with `fetch_phi({}, f, v)`, where {}",
      spelling(target.operands[0]).value_or(target.operands[0].name + "[...]"),
      tuple ? fmt::format("`function f(old, v) {{ return {} }}`", *tuple)
            : "`function f(old, v)` returns `old` with that field replaced");
}

}  // namespace

bool calls_primitive(const Expression& e, Op op, const SymbolTable& scope) {
  if (e.kind != Expression::Kind::call || e.name != name(op)) return false;
  const Symbol* own = scope.lookup(e.name);
  return own == nullptr || own->kind != Symbol::Kind::routine;
}

std::string hint_for_success(const Expression& call) {
  if (call.name == name(Op::tas))
    return fmt::format("`tas` returns the old value, so it has succeeded if `not tas({})`",
                       spelling(call.operands[0]).value_or("X"));
  const auto argument = [&](std::size_t i, const char* otherwise) {
    return i < call.operands.size() ? spelling(call.operands[i]).value_or(otherwise) : otherwise;
  };
  return fmt::format(
      "`cas` returns the old value, so it has succeeded if `cas({0}, {1}, {2}) == {1}`",
      argument(0, "X"), argument(1, "old"), argument(2, "new"));
}

std::string hint_for_condition(const Expression& e, const Domain* type, const SymbolTable& scope) {
  if (calls_primitive(e, Op::cas, scope)) return hint_for_success(e);
  if (e.kind == Expression::Kind::operation && e.op >= Operator::bit_and &&
      e.op <= Operator::bit_xor)
    return "compare it, as in `x & m != 0`; for true and false, write `and`, `or` or `!=`";
  if (type != nullptr && type->contains(Value::nil()))
    return "compare it with what means nobody or nothing, as in `x != nil`";
  if (type != nullptr && (!type->constants.empty() || !type->contains(Value::integer(0))))
    return fmt::format("compare it with a value of its type, {}", to_string(*type));
  if (e.kind == Expression::Kind::call && type != nullptr)
    return fmt::format(
        "`{}` returns the old value: compare it, with `== 0` if the cell must have been 0, or "
        "`!= 0` if not",
        e.name);
  return "compare it, as in `x != 0`";
}

std::string hint_for_chain(const Expression& middle, const SymbolTable& scope) {
  if (!may_take_step(middle, scope)) return "write `a < b and b < c` for a chain";
  return "each mention of the middle is a step; to take it once, pass it to `function between(a, "
         "b, c) { return a < b and b < c }`";
}

std::string hint_for_target(const Expression& target, const SymbolTable& scope,
                            const Module& module, const Code& code) {
  if (const Symbol* symbol = symbol_of(target, scope); symbol != nullptr && symbol->is_parameter) {
    return fmt::format(
        "arguments go by value, so `{}` is only a copy: to reach a cell or a variable, name it in "
        "the routine and pass its index; to change the copy, put it in a `var`",
        target.name);
  }
  const Expression* whole = &target;
  while (whole->kind == Expression::Kind::field) whole = &whole->operands[0];
  const Symbol* owner = symbol_of(*whole, scope);
  if (whole == &target || owner == nullptr) return {};
  if (owner->kind == Symbol::Kind::import)
    return "an import's variables are its own; give it a routine that does this, and call that";
  if (owner->kind != Symbol::Kind::shared) return "a tuple is one word; assign it as a whole";
  const bool is_nested = whole != &target.operands[0];
  return hint_for_shared_field({.operands = {*whole}, .name = is_nested ? "" : target.name},
                               code.variables[owner->variable].domain, module);
}

}  // namespace adversary
