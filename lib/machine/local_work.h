// Runs a process's instructions between two of its steps.
#pragma once

#include "lib/language/code.h"
#include "lib/language/program.h"

namespace adversary {

inline constexpr std::uint32_t max_local_instructions = 1U << 26;

struct StopPoint {
  enum class Reason : std::uint8_t { step, give, undefined, endless };

  Reason reason = Reason::step;
  std::uint32_t pc = 0;
};

// Returns the calling thread's registers, indexed as in the bytecode.
inline Value* register_file() {
  static thread_local Value file[max_registers + 2];
  return file;
}

inline const Value& operand_of(const Value* constants, const Value* file, Bytecode::Ref ref) {
  // GCC 12 with -fsanitize=undefined miscompiles a subscript on a conditional, hence the variable.
  const Value* values = (ref & 1) != 0 ? constants : file;
  return values[ref >> 1];
}
inline const Value& operand_of(const Bytecode& code, const Value* file, Bytecode::Ref ref) {
  return operand_of(code.constants.data(), file, ref);
}

// Runs from `pc` until it reaches a step, the end of a function φ, an undefined instruction or an
// endless loop. Throws CutShort, with the position, if it exceeds an implementation limit.
StopPoint run_locally(const Program& program, std::uint32_t pc, Value* file);

// Explains why the instruction is undefined for these operands.
std::string why_undefined(const Code& code, const Instruction& i, Value a, Value b);
std::string outside_type(const Variable& variable, Value value);

}  // namespace adversary
