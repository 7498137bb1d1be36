#include "lib/machine/local_work.h"

#include <fmt/core.h>

#include <bit>

#include "lib/language/compound.h"

namespace adversary {
namespace {

using Action = Bytecode::Action;
using Kind = Instruction::Kind;

Value initial_entry(const Code& code, Value address) {
  const auto cell = static_cast<CellId>(address.number);
  return code.variable_of(cell).initial_value(cell);
}

// Whatever the loop below does not do itself, from the instruction's own definition.
[[gnu::noinline]] bool run_rare(const Code& code, std::uint32_t pc, Value* file) {
  const Instruction& i = code.instructions[pc];
  const Bytecode::Word& w = code.bytecode.words[pc];
  const Value a = operand_of(code.bytecode, file, w.a);
  const Value b = operand_of(code.bytecode, file, w.b);
  if (i.kind == Kind::jump) return true;
  if (i.kind == Kind::check) return code.variables[i.variable].domain.contains(a);
  std::optional<Value> result;
  try {
    if (i.kind == Kind::compute) result = apply(i.operation, a, b);
    if (i.kind == Kind::load) result = entry_at(a, b.number).value_or(initial_entry(code, b));
    if (i.kind == Kind::store) {
      const Value c = operand_of(code.bytecode, file, w.c);
      result =
          with_entry(a, b.number, c == initial_entry(code, b) ? std::nullopt : std::optional(c));
    }
  } catch (const Refusal&) {
    return false;
  }
  if (result) file[w.result] = *result;
  return result.has_value();
}

}  // namespace

// Each case that succeeds goes on with `continue`; one that breaks is left to run_rare().
Halted run_locally(const Code& code, std::uint32_t pc, Value* file) {
  const Bytecode::Word* words = code.bytecode.words.data();
  const Value* constants = code.bytecode.constants.data();
  for (std::uint32_t budget = max_local_instructions; budget > 0; --budget) {
    const Bytecode::Word& w = words[pc];
    if (w.action == Action::step) return {Halted::Reason::step, pc};
    const Value& a = operand_of(constants, file, w.a);
    const Value& b = operand_of(constants, file, w.b);
    const std::int64_t x = a.number;
    const std::int64_t y = b.number;
    const bool integers = a.is_integer() && b.is_integer();
    const auto give = [&](std::int64_t number, Value::Kind kind = Value::Kind::integer) {
      file[w.result].number = number;
      file[w.result].kind = kind;
      pc = w.next;
    };
    const auto decide = [&](bool holds) {
      give(holds ? 1 : 0, Value::Kind::boolean);
      if (!holds) pc = w.otherwise;
    };
    std::int64_t z = 0;
    switch (w.action) {
      case Action::move: give(x, a.kind); continue;
      case Action::equal: decide(x == y && a.kind == b.kind); continue;
      case Action::unequal: decide(x != y || a.kind != b.kind); continue;
      case Action::less:
      case Action::at_most:
        if (!integers) break;
        decide(w.action == Action::less ? x < y : x <= y);
        continue;
      case Action::branch:
        if (a.kind != Value::Kind::boolean) break;
        pc = x != 0 ? w.next : w.otherwise;
        continue;
      case Action::add:
        if (!integers || __builtin_add_overflow(x, y, &z)) break;
        give(z);
        continue;
      case Action::subtract:
        if (!integers || __builtin_sub_overflow(x, y, &z)) break;
        give(z);
        continue;
      case Action::divide:  // Trees divide by powers of two; both operators round down.
      case Action::modulo:
        if (!integers || y <= 0 || (y & (y - 1)) != 0) break;
        give(w.action == Action::divide ? x >> std::countr_zero(static_cast<std::uint64_t>(y))
                                        : x & (y - 1));
        continue;
      case Action::power_of_two:
        if (!integers || y < 0 || y > 62) break;
        give(std::int64_t{1} << y);
        continue;
      case Action::index:
        if (!integers || y < constants[w.c].number || y > constants[w.c + 1].number) break;
        give(x + (y - constants[w.c].number) * constants[w.c + 2].number);
        continue;
      case Action::check:
        if (!a.is_integer() || x < constants[w.c].number || x > constants[w.c + 1].number) break;
        pc = w.next;
        continue;
      default:
        if (code.instructions[pc].kind == Kind::give) return {Halted::Reason::give, pc};
    }
    if (!run_rare(code, pc, file)) return {Halted::Reason::undefined, pc};
    pc = w.next;
  }
  return {Halted::Reason::endless, pc};
}

std::string outside_type(const Variable& variable, Value value) {
  return fmt::format("the value {} is outside {}, the type of `{}`", to_string(value),
                     to_string(variable.domain), variable.name);
}

std::string why_undefined(const Code& code, const Instruction& i, Value a, Value b) {
  if (i.kind == Kind::fail) return to_string(a);
  if (i.kind == Kind::compute) return why_undefined(i.operation, a, b);
  if (i.kind == Kind::branch) return fmt::format("expected true or false, found {}", to_string(a));
  if (i.kind == Kind::check) return outside_type(code.variables[i.variable], a);
  if (i.kind == Kind::index) {
    const Variable& variable = code.variables[i.variable];
    const Dimension& d = variable.dimensions[i.dimension];
    return fmt::format("the index {} is outside {}..{} of `{}`", to_string(b), d.low, d.high,
                       variable.name);
  }
  try {
    initial_entry(code, b);
  } catch (const Refusal& refusal) {
    return "the entry has no initial value: " + refusal.message;
  }
  return fmt::format("a private array may have fewer than {} changed entries", max_value_parts / 2);
}

}  // namespace adversary
