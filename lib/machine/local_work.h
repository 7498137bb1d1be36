// Runs a process's instructions between two of its steps.
#pragma once

#include "lib/language/code.h"
#include "lib/language/program.h"

namespace adversary {

inline constexpr std::uint32_t max_local_instructions = 1U << 26;

struct Halted {
  enum class Reason : std::uint8_t { step, give, undefined, endless };

  Reason reason = Reason::step;
  std::uint32_t pc = 0;
};

// The calling thread's registers, as the bytecode numbers them.
inline Value* register_file() {
  static thread_local Value file[max_registers + 2];
  return file;
}

inline const Value& operand_of(const Value* constants, const Value* file, Bytecode::Ref ref) {
  // Named, because GCC 12 with -fsanitize=undefined miscompiles a subscript on a conditional.
  const Value* values = (ref & 1) != 0 ? constants : file;
  return values[ref >> 1];
}
inline const Value& operand_of(const Bytecode& code, const Value* file, Bytecode::Ref ref) {
  return operand_of(code.constants.data(), file, ref);
}

// From `pc` to the next step, to the end of a function φ, to an instruction that has no value, or
// into a loop that never ends. Throws CutShort, with the position, at a limit of the product.
Halted run_locally(const Program& program, std::uint32_t pc, Value* file);

// Why the instruction has no value for these operands.
std::string why_undefined(const Code& code, const Instruction& i, Value a, Value b);
std::string outside_type(const Variable& variable, Value value);

}  // namespace adversary
