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

std::string argument(const Expression& call, std::size_t i, const char* otherwise) {
  return i < call.operands.size() ? spelling(call.operands[i]).value_or(otherwise) : otherwise;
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
std::optional<std::string> with_field_replaced(const std::string& field, const std::string& value,
                                               const Domain& type, const Module& module) {
  if (type.tuples.size() != 1) return std::nullopt;
  std::vector<std::string> parts(type.tuples[0].size());
  for (const auto& [name, place] : module.fields) {
    if (name.empty() || !place || *place >= std::ssize(parts)) continue;
    if (!parts[*place].empty()) return std::nullopt;
    parts[*place] = name == field ? value : "old." + name;
  }
  if (std::ranges::count(parts, "") > 0 || std::ranges::count(parts, value) == 0)
    return std::nullopt;
  return '(' + joined(parts) + ')';
}

// What a `fetch_phi` on a tuple needs in order to act on one field as another operation would.
struct FieldUpdate {
  std::string value = "v";  // This is the field's new value.
  std::string input = "v";
  std::string preamble;
};

FieldUpdate update_for(const Expression& primitive, const std::string& old) {
  const auto is = [&](Op op) { return primitive.name == name(op); };
  const std::string input = argument(primitive, is(Op::fetch_phi) ? 2 : 1, "v");
  if (is(Op::fetch_add)) return {old + " + v", input};
  if (is(Op::fetch_or)) return {old + " | v", input};
  if (is(Op::fetch_and)) return {old + " & v", input};
  if (is(Op::tas)) return {"v", "true"};
  if (is(Op::fetch_phi)) return {fmt::format("{}({}, v)", argument(primitive, 1, "g"), old), input};
  if (is(Op::cas2)) {
    return {fmt::format("if {0} == old1 then new1 else if {0} == old2 then new2 else {0}", old),
            fmt::format("({}, {}, {}, {})", argument(primitive, 1, "old1"),
                        argument(primitive, 2, "old2"), argument(primitive, 3, "new1"),
                        argument(primitive, 4, "new2")),
            "var (old1, old2, new1, new2) = v; "};
  }
  if (!is(Op::cas)) return {"v", input};
  return {fmt::format("if {0} == expected then desired else {0}", old),
          fmt::format("({}, {})", argument(primitive, 1, "expected"),
                      argument(primitive, 2, "desired")),
          "var (expected, desired) = v; "};
}

// `path` leads from the cell to the field, as in "a" or "inner.a".
std::string hint_for_shared_field(const Expression& cell, const std::string& path,
                                  const Expression* primitive, const Domain& type,
                                  const Module& module) {
  const FieldUpdate update =
      primitive == nullptr ? FieldUpdate{} : update_for(*primitive, "old." + path);
  const std::optional<std::string> tuple = with_field_replaced(path, update.value, type, module);
  return fmt::format(
      "a tuple is one word, and writing it back could undo another process's change; change one "
      "field in one step with `fetch_phi({}, f, {})`, where `function f(old, v) {{ {}return {} "
      "}}`{}{}",
      spelling(cell).value_or(cell.name + "[...]"), update.input, update.preamble,
      tuple.value_or("..."),
      tuple ? "" : fmt::format(" returns `old` with that field replaced by `{}`", update.value),
      primitive == nullptr ? ""
                           : fmt::format("; the field's old value is `.{}` of the result", path));
}

}  // namespace

bool calls_primitive(const Expression& e, Op op, const SymbolTable& scope) {
  if (e.kind != Expression::Kind::call || e.name != name(op)) return false;
  const Symbol* own = scope.lookup(e.name);
  return own == nullptr || own->kind != Symbol::Kind::routine;
}

std::string hint_for_success(const Expression& call, const SymbolTable& scope) {
  const std::string cell = argument(call, 0, "X");
  if (call.name == name(Op::tas))
    return fmt::format(
        "`tas` returns the old value, so it has succeeded if `not tas({0})`, and failed if "
        "`tas({0})`",
        cell);
  if (call.name == name(Op::cas2))
    return "`cas2` returns the old value; keep that in a variable, and compare it with the two "
           "values that were expected";
  if (call.operands.size() > 1 && may_take_step(call.operands[1], scope))
    return fmt::format(
        "`cas` returns the old value; in each attempt, read what it expects only once, with `var "
        "old = {}`, and use `old` from there on: it has succeeded if `cas({}, old, new) == old`",
        argument(call, 1, "..."), cell);
  return fmt::format(
      "`cas` returns the old value, so it has succeeded if `cas({0}, {1}, {2}) == {1}`", cell,
      argument(call, 1, "old"), argument(call, 2, "new"));
}

std::string hint_for_condition(const Expression& e, const Domain* type, const SymbolTable& scope) {
  if (calls_primitive(e, Op::cas, scope) || calls_primitive(e, Op::cas2, scope))
    return hint_for_success(e, scope);
  if (calls_primitive(e, Op::tas, scope))
    return fmt::format(
        "`tas` needs a cell of type bool; on an integer, use `swap`, which has succeeded if "
        "`swap({0}, 1) == 0`, and failed if `swap({0}, 1) != 0`",
        argument(e, 0, "X"));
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
                            const Module& module, const Code& code, const Expression* primitive) {
  if (const Symbol* symbol = symbol_of(target, scope); symbol != nullptr && symbol->is_parameter) {
    return fmt::format(
        "arguments go by value, so `{}` is only a copy: to reach a cell or a variable, name it in "
        "the routine and pass its index; to change the copy, put it in a `var`",
        target.name);
  }
  const Expression* whole = &target;
  std::string path;
  for (; whole->kind == Expression::Kind::field; whole = &whole->operands[0])
    path.insert(0, path.empty() ? whole->name : whole->name + '.');
  const Symbol* owner = symbol_of(*whole, scope);
  if (whole == &target || owner == nullptr) return {};
  if (owner->kind == Symbol::Kind::import)
    return "an import's variables are its own; give it a routine that does this, and call that";
  if (owner->kind != Symbol::Kind::shared) return "a tuple is one word; assign it as a whole";
  return hint_for_shared_field(*whole, path, primitive, code.variables[owner->variable].domain,
                               module);
}

}  // namespace adversary
