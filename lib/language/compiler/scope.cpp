#include "lib/language/compiler/scope.h"

#include <fmt/core.h>

#include "lib/language/constants.h"

namespace adversary {

using syntax::Expression;

const Symbol* Scope::lookup(const std::string& name) const {
  const auto found = symbols_.find(name);
  if (found != symbols_.end()) return &found->second;
  return outer_ == nullptr ? nullptr : outer_->lookup(name);
}

void Scope::add(const std::string& name, Symbol symbol, Position position) {
  if (const Symbol* other = lookup(name); other != nullptr && !other->yields) {
    refuse(
        position, fmt::format("`{}` is already declared", name),
        other->kind == Symbol::Kind::variable ? "to change it, use `:=`" : "choose another name");
  }
  symbols_[name] = std::move(symbol);
}

std::vector<std::string> Scope::names() const {
  std::vector<std::string> all =
      outer_ == nullptr ? std::vector<std::string>{"true", "false", "nil"} : outer_->names();
  for (const auto& [name, symbol] : symbols_) all.push_back(name);
  return all;
}

const Symbol& Scope::find(const std::string& name, Position position) const {
  if (const Symbol* symbol = lookup(name)) return *symbol;
  std::string hint = suggestion(name, names());
  if (name == "null" || name == "NULL" || name == "None") hint = "write `nil`";
  if (name == "boolean" || name == "integer") hint = "the types are `bool`, `int` and `a..b`";
  if (hint.empty()) hint = "declare it before this point; a `var` lasts to the end of its block";
  refuse(position, fmt::format("unknown name `{}`", name), hint);
}

const Module* Scope::import_named(const Expression& e) const {
  if (e.kind != Expression::Kind::name) return nullptr;
  const Symbol& symbol = find(e);
  return symbol.kind == Symbol::Kind::import ? symbol.module : nullptr;
}

const Symbol& Scope::resolve(const Expression& e) const {
  if (e.kind == Expression::Kind::name) return find(e);
  const Module* import = e.kind == Expression::Kind::field ? import_named(e.operands[0]) : nullptr;
  if (import == nullptr) refuse(e.position, "expected a name");
  return import->scope.find(e);
}

Value Scope::constant(const Expression& name) const {
  const Symbol& symbol = resolve(name);
  if (symbol.kind == Symbol::Kind::id || symbol.operand.kind == Operand::Kind::self) {
    refuse(name.position,
           fmt::format("a declaration is the same for all processes, so it cannot use `{}`",
                       name.name),
           "write `private other = 1 - p`, or a function; an array's value may name its index, as "
           "in `[q in a..b]`");
  }
  if (symbol.kind != Symbol::Kind::constant ||
      (name.kind == Expression::Kind::name && !name.operands.empty())) {
    refuse(name.position, fmt::format("`{}` is not a constant", name.name),
           "a declaration may use N, params and consts; name an index with `[q in a..b]`");
  }
  return symbol.operand.value;
}

Value Scope::evaluate(const Expression& e) const {
  return adversary::evaluate(e, [&](const Expression& name) { return constant(name); });
}

std::int64_t Scope::integer(const Expression& e) const {
  return evaluate_integer(e, [&](const Expression& name) { return constant(name); });
}

}  // namespace adversary
