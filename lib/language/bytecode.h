// The instructions once more, packed for the step function, with the common cases picked out.
#pragma once

#include <vector>

#include "lib/language/op.h"
#include "lib/language/value.h"

namespace adversary {

struct Code;

struct Bytecode {
  // The lowest bit is 1 for a constant and 0 for a register; the rest is its number. In a step it
  // is the register's slot in the state instead. Either way 0 is the process's id.
  using Ref = std::uint32_t;

  // A comparison goes to `next` if it holds and to `otherwise` if not, which saves the branch.
  enum class Action : std::uint8_t {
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
    other,  // See the Instruction.
  };

  struct Word {
    Action action = Action::other;
    Op op = Op::try_;
    std::uint16_t live_count = 0;
    std::uint32_t result = 0;  // A register; one past the last if the result is discarded.
    Ref a = 0;
    Ref b = 0;
    Ref c = 0;
    std::uint32_t next = 0;
    std::uint32_t otherwise = 0;  // Of a step: where its live registers start in `live`.
    std::uint32_t line = 0;
  };

  std::vector<Word> words;  // At the places of the instructions.
  std::vector<Value> constants;
  std::vector<std::uint16_t> live;
  std::uint32_t registers = 0;  // Register r of an Instruction is r + 1 here.
};

Bytecode pack(const Code& code);

}  // namespace adversary
