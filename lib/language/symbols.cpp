#include "lib/language/symbols.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "lib/language/constants.h"

namespace adversary {

using syntax::Declaration;
using syntax::Expression;

Symbols::Symbols(const Source& source, std::uint32_t n)
    : source_(source),
      symbols_{{"N", Symbol::Kind::constant, Operand::of(Value::integer(n))},
               {"p", Symbol::Kind::constant, {Operand::Kind::self}}} {}

void Symbols::add(Symbol symbol, Position position) {
  for (const Symbol& other : symbols_) {
    if (other.name != symbol.name) continue;
    refuse(source_, position, fmt::format("`{}` is already declared", symbol.name),
           other.kind == Symbol::Kind::variable ? "to change it, use `:=`" : "choose another name");
  }
  symbols_.push_back(std::move(symbol));
}

const Symbol& Symbols::find(const Expression& name) const {
  for (const Symbol& symbol : symbols_) {
    if (symbol.name == name.name) return symbol;
  }
  std::vector<std::string> known = {"true", "false", "nil"};
  for (const Symbol& symbol : symbols_) known.push_back(symbol.name);
  const std::string near = suggestion(name.name, known);
  refuse(
      source_, name.position, fmt::format("unknown name `{}`", name.name),
      near.empty() ? "declare it before this point; a `var` lasts to the end of its block" : near);
}

Value Symbols::constant(const Expression& name) const {
  const Symbol& symbol = find(name);
  if (symbol.kind != Symbol::Kind::constant || symbol.operand.kind != Operand::Kind::constant ||
      !name.operands.empty()) {
    refuse(source_, name.position, fmt::format("`{}` is not a constant", name.name),
           "a declaration may use N, params and consts; name an index with `[q in a..b]`");
  }
  return symbol.operand.value;
}

void Symbols::bind_constants(Expression& e, const std::vector<Dimension>& dimensions) const {
  if (e.kind != Expression::Kind::name) {
    for (Expression& operand : e.operands) bind_constants(operand, dimensions);
  } else if (std::none_of(dimensions.begin(), dimensions.end(),
                          [&](const Dimension& d) { return d.binder == e.name; })) {
    e = {.position = e.position, .value = constant(e)};
  }
}

SharedVariable Symbols::shared_variable(const Declaration& d) const {
  const Lookup lookup = [&](const Expression& name) { return constant(name); };
  const auto integer = [&](const Expression& e) { return evaluate_integer(source_, e, lookup); };
  using Limits = std::numeric_limits<std::int64_t>;

  SharedVariable v{d.name, {}, {d.type, Limits::min(), Limits::max(), d.has_nil}};
  if (d.type == Value::Kind::boolean) v.domain = {d.type, 0, 1, d.has_nil};
  if (d.range) v.domain = {d.type, integer(d.range->low), integer(d.range->high), d.has_nil};

  for (const syntax::Range& range : d.dimensions) {
    v.dimensions.push_back({range.binder, integer(range.low), integer(range.high)});
  }
  std::int64_t cells = 1;
  for (std::size_t i = v.dimensions.size(); i-- > 0;) {
    Dimension& dimension = v.dimensions[i];
    dimension.stride = cells;
    const double length =
        std::max(0.0, 1 + static_cast<double>(dimension.high) - static_cast<double>(dimension.low));
    if (length * static_cast<double>(std::max<std::int64_t>(cells, 1)) >
        static_cast<double>(1LL << cell_offset_bits)) {
      refuse(source_, d.position,
             fmt::format("`{}` has more than 2^{} cells", d.name, cell_offset_bits));
    }
    cells *= dimension.high < dimension.low ? 0 : dimension.high - dimension.low + 1;
  }

  v.initial = evaluate(source_, d.value, lookup);
  if (cells > 0 && !v.domain.contains(v.initial)) {
    refuse(source_, d.value.position,
           fmt::format("the initial value {} is outside {}", to_string(v.initial),
                       to_string(v.domain)),
           v.initial == Value::nil() ? "add `| nil` to the type" : "");
  }
  v.home = d.home;
  if (v.home) bind_constants(*v.home, v.dimensions);
  return v;
}

void Symbols::declare(const Declaration& d, const Configuration& configuration, Code& code) {
  if (d.kind == Declaration::Kind::shared) {
    if (code.variables.size() == max_shared_variables) {
      refuse(source_, d.position,
             fmt::format("more than {} shared variables", max_shared_variables));
    }
    code.variables.push_back(shared_variable(d));
    add({d.name, Symbol::Kind::shared, {}, static_cast<std::uint32_t>(code.variables.size() - 1)},
        d.position);
    return;
  }
  Value value = evaluate(source_, d.value, [&](const Expression& name) { return constant(name); });
  if (d.kind == Declaration::Kind::param && configuration.params.contains(d.name)) {
    value = Value::integer(configuration.params.at(d.name));
  }
  add({d.name, Symbol::Kind::constant, Operand::of(value)}, d.position);
}

}  // namespace adversary
