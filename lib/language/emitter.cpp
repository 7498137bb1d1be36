#include "lib/language/emitter.h"

#include <fmt/core.h>

#include "lib/language/constants.h"

namespace adversary {
namespace {

using syntax::Expression;
using Kind = Instruction::Kind;

constexpr unsigned bit(Value::Kind kind) { return 1U << static_cast<unsigned>(kind); }
constexpr unsigned nil = bit(Value::Kind::nil);
constexpr unsigned boolean = bit(Value::Kind::boolean);
constexpr unsigned number = bit(Value::Kind::integer);

std::string_view describe(unsigned kinds) {
  if ((kinds & number) != 0) return "an integer";
  return (kinds & boolean) != 0 ? "true or false" : "nil";
}

std::optional<Op> primitive_named(const std::string& word) {
  for (const Op op : {Op::cas, Op::tas, Op::swap, Op::fetch_add, Op::flip}) {
    if (name(op) == word) return op;
  }
  return std::nullopt;
}

}  // namespace

Emitter::Label Emitter::new_label() {
  places_.push_back(0);
  return static_cast<Label>(places_.size() - 1);
}

void Emitter::place(Label label) {
  places_[static_cast<std::size_t>(label)] = code_.instructions.size();
}

void Emitter::jump(Label target, Position position) {
  emit({.kind = Kind::jump, .next = static_cast<std::uint32_t>(target), .position = position});
}

void Emitter::branch(const Operand& condition, Label if_true, Label if_false, Position position) {
  if (condition.kind == Operand::Kind::constant && condition.value.kind == Value::Kind::boolean) {
    jump(condition.value.number != 0 ? if_true : if_false, position);
    return;
  }
  emit({.kind = Kind::branch,
        .a = condition,
        .next = static_cast<std::uint32_t>(if_true),
        .otherwise = static_cast<std::uint32_t>(if_false),
        .position = position});
}

void Emitter::emit(Instruction instruction) {
  if (code_.instructions.size() >= max_instructions && instruction.position.line != 0) {
    refuse(source_, instruction.position,
           fmt::format("the lock needs more than {} instructions", max_instructions));
  }
  instruction.section = section;
  code_.instructions.push_back(std::move(instruction));
}

void Emitter::link() {
  for (std::uint32_t pc = 0; pc < code_.instructions.size(); ++pc) {
    Instruction& i = code_.instructions[pc];
    i.next = i.kind == Kind::jump || i.kind == Kind::branch ? places_[i.next] : pc + 1;
    i.otherwise = i.kind == Kind::branch ? places_[i.otherwise] : i.next;
  }
}

Operand Emitter::new_register(Position position) {
  if (code_.registers == max_registers) {
    refuse(source_, position, fmt::format("more than {} variables and temporaries", max_registers));
  }
  return {Operand::Kind::register_, code_.registers++};
}

Operand Emitter::or_temporary(const Operand& into, Position position) {
  if (into.is_register()) return into;
  if (temporaries_used_ == temporaries_.size()) temporaries_.push_back(new_register(position));
  return temporaries_[temporaries_used_++];
}

Operand Emitter::copy(const Operand& from, const Operand& into, Position position) {
  if (!into.is_register()) return from;
  emit({.kind = Kind::move, .result = into, .a = from, .position = position});
  return into;
}

std::uint32_t Emitter::shared_variable(const Expression& cell) const {
  if (cell.kind != Expression::Kind::name || symbols_.find(cell).kind != Symbol::Kind::shared) {
    refuse(source_, cell.position, "expected a shared cell");
  }
  return symbols_.find(cell).variable;
}

Emitter::Kinds Emitter::kinds_of_cell(const Expression& cell) const {
  const Domain& domain = code_.variables[shared_variable(cell)].domain;
  return bit(domain.kind) | (domain.has_nil ? nil : 0);
}

Emitter::Kinds Emitter::kinds(const Expression& e) const {
  switch (e.kind) {
    case Expression::Kind::literal: return bit(e.value.kind);
    case Expression::Kind::operation: return gives_boolean(e.op) ? boolean : number;
    case Expression::Kind::call:
      if (e.name == name(Op::flip)) return boolean;
      if (e.operands.empty()) return nil | boolean | number;  // It is refused when it is compiled.

      return primitive_named(e.name) ? kinds_of_cell(e.operands[0]) : number;
    case Expression::Kind::name: break;
    default: return boolean;
  }
  const Symbol& symbol = symbols_.find(e);
  if (symbol.kind == Symbol::Kind::shared) return kinds_of_cell(e);
  if (symbol.kind == Symbol::Kind::variable) return nil | boolean | number;
  return symbol.operand.kind == Operand::Kind::constant ? bit(symbol.operand.value.kind) : number;
}

void Emitter::expect(const Expression& e, Kinds wanted, std::string_view hint) const {
  if ((kinds(e) & wanted) != 0) return;
  refuse(source_, e.position,
         fmt::format("expected {}, found {}", describe(wanted), describe(kinds(e))), hint);
}

Operand Emitter::integer(const Expression& e, const Operand& into) {
  expect(e, number);
  return value(e, into);
}

Operand Emitter::address(const Expression& cell) {
  const std::uint32_t variable = shared_variable(cell);
  const std::size_t dimensions = code_.variables[variable].dimensions.size();
  if (cell.operands.size() != dimensions) {
    refuse(source_, cell.position,
           fmt::format("`{}` takes {} {}, not {}", cell.name, dimensions,
                       dimensions == 1 ? "index" : "indices", cell.operands.size()));
  }
  Operand base = Operand::of(Value::integer(std::int64_t{variable} << cell_offset_bits));
  for (std::uint32_t d = 0; d < dimensions; ++d) {
    const Operand subscript = integer(cell.operands[d]);
    const Operand moved = or_temporary(base, cell.position);
    emit({.kind = Kind::index,
          .result = moved,
          .a = base,
          .b = subscript,
          .variable = variable,
          .dimension = d,
          .position = cell.operands[d].position});
    base = moved;
  }
  return base;
}

Operand Emitter::storable(const Expression& cell, const Expression& e) {
  const std::uint32_t variable = shared_variable(cell);
  expect(
      e, kinds_of_cell(cell),
      fmt::format("`{}` has the type {}", cell.name, to_string(code_.variables[variable].domain)));
  const Operand operand = value(e);
  if (operand.kind == Operand::Kind::constant &&
      code_.variables[variable].domain.contains(operand.value)) {
    return operand;
  }
  emit({.kind = Kind::check, .a = operand, .variable = variable, .position = e.position});
  return operand;
}

void Emitter::write(const Expression& cell, const Expression& value) {
  emit({.kind = Kind::step,
        .op = Op::write,
        .a = address(cell),
        .b = storable(cell, value),
        .variable = shared_variable(cell),
        .position = cell.position});
}

Operand Emitter::primitive(const Expression& call, const Operand& into) {
  const std::optional<Op> op = primitive_named(call.name);
  if (!op) {
    refuse(source_, call.position, fmt::format("unknown function `{}`", call.name),
           suggestion(call.name, {"cas", "tas", "swap", "fetch_add", "min", "max", "ceil_log2",
                                  "floor_log2"}));
  }
  const std::size_t arity = *op == Op::cas ? 3 : *op == Op::tas ? 1 : *op == Op::flip ? 0 : 2;
  if (call.operands.size() != arity) {
    refuse(source_, call.position,
           fmt::format("`{}` takes {} argument{}", call.name, arity, arity == 1 ? "" : "s"));
  }
  code_.first_use.try_emplace(*op, call.position);

  if (*op == Op::flip) {
    const Operand coin = or_temporary(into, call.position);
    emit({.kind = Kind::step, .op = Op::flip, .result = coin, .position = call.position});
    return coin;
  }

  const Expression& cell = call.operands[0];
  Instruction step{.kind = Kind::step,
                   .op = *op,
                   .a = address(cell),
                   .variable = shared_variable(cell),
                   .position = call.position};
  if (*op == Op::tas) {
    expect(cell, boolean, "`tas` needs a cell of type bool; for others use `cas`");
    step.b = Operand::of(Value::boolean(true));
    step.c = Operand::of(Value::boolean(false));
  } else if (*op == Op::cas) {
    expect(call.operands[1], kinds_of_cell(cell));
    expect(call.operands[2], kinds_of_cell(cell));
    step.c = value(call.operands[1]);
    step.b = value(call.operands[2]);
  } else if (*op == Op::swap) {
    step.b = storable(cell, call.operands[1]);
  } else {
    expect(cell, number);
    step.b = integer(call.operands[1]);
  }
  const Operand result = step.result = or_temporary(into, call.position);
  emit(std::move(step));
  return result;
}

Operand Emitter::operation(Operator op, const Expression& e, const Operand& into) {
  const bool equality = op == Operator::equal || op == Operator::unequal;
  if (!equality) {
    for (const Expression& operand : e.operands)
      expect(operand, number, gives_boolean(op) ? "write `a < b and b < c` for a chain" : "");
  } else if (kinds(e.operands[0]) != nil && kinds(e.operands[1]) != nil) {
    expect(e.operands[1], kinds(e.operands[0]), "the two sides can never be equal");
  }
  const Operand a = value(e.operands[0]);
  const Operand b = e.operands.size() > 1 ? value(e.operands[1]) : a;
  if (a.kind == Operand::Kind::constant && b.kind == Operand::Kind::constant) {
    // One that has no value is left to fail if it is ever reached.
    if (const auto folded = apply(op, a.value, b.value))
      return copy(Operand::of(*folded), into, e.position);
  }
  const Operand result = or_temporary(into, e.position);
  emit({.kind = Kind::compute,
        .operation = op,
        .result = result,
        .a = a,
        .b = b,
        .position = e.position});
  return result;
}

Operand Emitter::value(const Expression& e, const Operand& into) {
  if (e.kind == Expression::Kind::literal) return copy(Operand::of(e.value), into, e.position);
  if (e.kind == Expression::Kind::operation) return operation(e.op, e, into);
  if (e.kind == Expression::Kind::call) {
    const std::optional<Operator> op = pure_function(source_, e);
    return op ? operation(*op, e, into) : primitive(e, into);
  }
  if (e.kind == Expression::Kind::name) {
    const Symbol& symbol = symbols_.find(e);
    if (symbol.kind != Symbol::Kind::shared) {
      if (!e.operands.empty())
        refuse(source_, e.position, fmt::format("`{}` is not an array", e.name));
      return copy(symbol.operand, into, e.position);
    }
    const Operand cell = address(e);
    const Operand result = or_temporary(into, e.position);
    emit({.kind = Kind::step,
          .op = Op::read,
          .result = result,
          .a = cell,
          .variable = symbol.variable,
          .position = e.position});
    return result;
  }

  const Label if_true = new_label();
  const Label if_false = new_label();
  const Label done = new_label();
  condition(e, if_true, if_false);
  const Operand result = or_temporary(into, e.position);
  for (const bool holds : {true, false}) {
    place(holds ? if_true : if_false);
    copy(Operand::of(Value::boolean(holds)), result, e.position);
    jump(done, e.position);
  }
  place(done);
  return result;
}

void Emitter::condition(const Expression& e, Label if_true, Label if_false) {
  if (e.kind == Expression::Kind::not_) {
    condition(e.operands[0], if_false, if_true);
  } else if (e.kind == Expression::Kind::and_ || e.kind == Expression::Kind::or_) {
    const bool both = e.kind == Expression::Kind::and_;
    const Label second = new_label();
    condition(e.operands[0], both ? second : if_true, both ? if_false : second);
    place(second);
    condition(e.operands[1], if_true, if_false);
  } else if (e.kind == Expression::Kind::operation && e.op == Operator::unequal) {
    // One spelling of the test, so that equal loops get equal code.
    branch(operation(Operator::equal, e, {}), if_false, if_true, e.position);
  } else {
    expect(e, boolean, "compare it, as in `x != 0`");
    branch(value(e), if_true, if_false, e.position);
  }
}

}  // namespace adversary
