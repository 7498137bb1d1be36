#include "lib/language/compiler/assembler.h"

#include <fmt/core.h>

#include "lib/language/compound.h"

namespace adversary {

using Kind = Instruction::Kind;

Assembler::Label Assembler::new_label() {
  label_pcs_.push_back(0);
  return static_cast<Label>(label_pcs_.size() - 1);
}

void Assembler::place(Label label) {
  label_pcs_[static_cast<std::size_t>(label)] = code_.instructions.size();
}

void Assembler::emit(Instruction instruction) {
  if (code_.instructions.size() >= max_instructions && instruction.position.line != 0) {
    refuse(instruction.position,
           fmt::format("the lock needs more than {} instructions", max_instructions));
  }
  instruction.section = section;
  instruction.past_doorway = past_doorway;
  instruction.wait = wait;
  instruction.call = call;
  code_.instructions.push_back(std::move(instruction));
}

void Assembler::jump(Label target, Position position) {
  emit({.kind = Kind::jump, .next = static_cast<std::uint32_t>(target), .position = position});
}

void Assembler::branch(const Operand& condition, Label if_true, Label if_false, Position position) {
  if (condition.is_constant() && condition.value.kind == Value::Kind::boolean)
    return jump(condition.value.number != 0 ? if_true : if_false, position);
  emit({.kind = Kind::branch,
        .a = condition,
        .next = static_cast<std::uint32_t>(if_true),
        .otherwise = static_cast<std::uint32_t>(if_false),
        .position = position});
}

void Assembler::fail(std::string_view message, Position position) {
  emit({.kind = Kind::fail, .a = Operand::of(symbol_named(message)), .position = position});
}

Operand Assembler::copy(const Operand& from, const Operand& into, Position position) {
  if (!into.is_register()) return from;
  emit({.kind = Kind::move, .result = into, .a = from, .position = position});
  return into;
}

Operand Assembler::compute(Operator op, const Operand& a, const Operand& b, const Operand& into,
                           Position position) {
  if (a.is_constant() && b.is_constant()) {
    // An operation that has no value is emitted anyway, so that it fails only if it is reached.
    if (const auto folded = apply(op, a.value, b.value))
      return copy(Operand::of(*folded), into, position);
  }
  const Operand result = or_temporary(into, position);
  emit({.kind = Kind::compute,
        .operation = op,
        .result = result,
        .a = a,
        .b = b,
        .position = position});
  return result;
}

void Assembler::link() {
  for (std::uint32_t pc = 0; pc < code_.instructions.size(); ++pc) {
    Instruction& i = code_.instructions[pc];
    const bool jumps = i.kind == Kind::jump || i.kind == Kind::branch;
    const bool ends = i.kind == Kind::fail || i.kind == Kind::give;
    i.next = jumps ? label_pcs_[i.next] : ends ? pc : pc + 1;
    i.otherwise = i.kind == Kind::branch ? label_pcs_[i.otherwise] : i.next;
  }
}

Operand Assembler::new_register(Position position) {
  if (code_.registers == max_registers)
    refuse(position, fmt::format("more than {} variables and temporaries", max_registers));
  return {Operand::Kind::register_, code_.registers++};
}

Operand Assembler::named_register(const std::string& name, Position position) {
  const Operand r = new_register(position);
  declared_at_[r.number] = position;
  code_.register_names[r.number] = name;
  return r;
}

Operand Assembler::or_temporary(const Operand& into, Position position) {
  if (into.is_register()) return into;
  if (temporaries_used == temporaries_.size()) temporaries_.push_back(new_register(position));
  return temporaries_[temporaries_used++];
}

}  // namespace adversary
