#include "lib/language/bytecode.h"

#include <algorithm>

#include "lib/language/code.h"

namespace adversary {
namespace {

using Opcode = Bytecode::Opcode;
using Kind = Instruction::Kind;

class Packer {
 public:
  explicit Packer(const Code& code) : code_(code) { out_.registers = code.registers + 2; }

  Bytecode all() && {
    for (const Instruction& i : code_.instructions)
      out_.words.push_back(i.kind == Kind::step ? step(i) : local(i));
    return std::move(out_);
  }

 private:
  Bytecode::Ref constant(Value value) {
    out_.constants.push_back(value);
    return 2 * out_.constants.size() - 1;
  }

  Bytecode::Ref ref(const Operand& operand) {
    if (operand.is_constant()) return constant(operand.value);
    return operand.is_register() ? 2 * (operand.number + 1) : 0;
  }

  Bytecode::Word common(const Instruction& i) const {
    return {.op = i.op,
            .result = (i.result.is_register() ? i.result.number : code_.registers) + 1,
            .next = i.next,
            .otherwise = i.otherwise,
            .line = packed_line(i.position)};
  }

  Bytecode::Word step(const Instruction& i) {
    const auto slot = [&](const Operand& operand) -> Bytecode::Ref {
      if (!operand.is_register()) return ref(operand);
      return 2 * (std::ranges::find(i.live, operand.number) - i.live.begin() + 1);
    };
    Bytecode::Word word = common(i);
    word.opcode = Opcode::step;
    word.live_count = i.live.size();
    word.a = slot(i.a);
    word.b = slot(i.b);
    word.c = slot(i.c);
    word.otherwise = out_.live.size();
    for (const std::uint32_t r : i.live) out_.live.push_back(r + 1);
    return word;
  }

  Bytecode::Word local(const Instruction& i) {
    Bytecode::Word word = common(i);
    word.a = ref(i.a);
    word.b = ref(i.b);
    word.c = ref(i.c);
    if (i.kind == Kind::move) word.opcode = Opcode::move;
    if (i.kind == Kind::branch) word.opcode = Opcode::branch;
    if (i.kind == Kind::compute) specialize(i, word);
    if (i.kind == Kind::index) {
      const Dimension& d = code_.variables[i.variable].dimensions[i.dimension];
      with_table(word, Opcode::index, {d.low, d.high, d.stride});
    } else if (i.kind == Kind::check) {
      const Domain& domain = code_.variables[i.variable].domain;
      with_table(word, Opcode::check, {domain.low, domain.high});
    }
    return word;
  }

  void with_table(Bytecode::Word& word, Opcode opcode, std::initializer_list<std::int64_t> table) {
    word.opcode = opcode;
    word.c = out_.constants.size();
    for (const std::int64_t number : table) constant(Value::integer(number));
  }

  void specialize(const Instruction& i, Bytecode::Word& word) const {
    switch (i.operation) {
      case Operator::equal: word.opcode = Opcode::equal; break;
      case Operator::unequal: word.opcode = Opcode::unequal; break;
      case Operator::less:
      case Operator::greater: word.opcode = Opcode::less; break;
      case Operator::at_most:
      case Operator::at_least: word.opcode = Opcode::at_most; break;
      case Operator::add: word.opcode = Opcode::add; return;
      case Operator::subtract: word.opcode = Opcode::subtract; return;
      case Operator::divide: word.opcode = Opcode::divide; return;
      case Operator::modulo: word.opcode = Opcode::modulo; return;
      case Operator::power:
        if (i.a == Operand::of(2)) word.opcode = Opcode::power_of_two;
        return;
      default: return;
    }
    if (i.operation == Operator::greater || i.operation == Operator::at_least)
      std::swap(word.a, word.b);
    const Instruction& then = code_.instructions[i.next];
    if (then.kind != Kind::branch || then.a != i.result) return;
    word.next = then.next;
    word.otherwise = then.otherwise;
  }

  const Code& code_;
  Bytecode out_;
};

}  // namespace

Bytecode pack(const Code& code) { return Packer(code).all(); }

}  // namespace adversary
