// A compact form of the instructions for the step function, with opcodes for the common cases.
#pragma once

#include <vector>

#include "lib/language/op.h"
#include "lib/language/value.h"

namespace adversary {

struct Code;

struct Bytecode {
  // Refers to an operand. The lowest bit is 1 for a constant and 0 for a register, and the rest is
  // its number. A step gives the register's slot in the state instead. 0 is always the process id.
  using Ref = std::uint32_t;

  // A comparison continues at `next` if it holds and at `otherwise` if not, which saves a branch.
  enum class Opcode : std::uint8_t {
    step,
    move,
    branch,
    equal,
    unequal,
    less,
    at_most,
    add,
    subtract,
    divide,
    modulo,
    power_of_two,
    index,  // The constants from c on are the low end, the high end and the stride.
    check,  // The constants from c on are the low end and the high end.
    other,  // The Instruction itself is interpreted.
  };

  struct Word {
    Opcode opcode = Opcode::other;
    Op op = Op::try_;
    std::uint16_t live_count = 0;
    std::uint32_t result = 0;  // This register is one past the last if the result is discarded.
    Ref a = 0;
    Ref b = 0;
    Ref c = 0;
    std::uint32_t next = 0;
    std::uint32_t otherwise = 0;  // A step stores here where its registers start in `live`.
    std::uint32_t line = 0;
  };

  std::vector<Word> words;  // They have the same indices as the instructions.
  std::vector<Value> constants;
  std::vector<std::uint16_t> live;
  std::uint32_t registers = 0;  // Register r of an Instruction is r + 1 here.
};

Bytecode pack(const Code& code);

}  // namespace adversary
