// Emits instructions, and allocates labels and registers.
#pragma once

#include "lib/language/code.h"

namespace adversary {

inline constexpr std::uint32_t max_instructions = 50'000;

class Assembler {
 public:
  // A label may be jumped to before it is placed.
  enum class Label : std::uint32_t {};

  explicit Assembler(Code& code) : code_(code) {}

  // These are copied into every instruction that is emitted.
  Section section = Section::remainder;
  bool past_doorway = false;
  std::uint32_t wait = 0;
  std::uint32_t call = 0;

  Label new_label();
  void place(Label label);
  void emit(Instruction instruction);
  void jump(Label target, Position position);
  void branch(const Operand& condition, Label if_true, Label if_false, Position position);
  void fail(std::string_view message, Position position);
  // These return the operand that holds the value, which is `into` if that is a register.
  Operand copy(const Operand& from, const Operand& into, Position position);
  Operand compute(Operator op, const Operand& a, const Operand& b, const Operand& into,
                  Position position);
  // Replaces labels by instruction indices. Call it once, at the end.
  void link();

  Operand named_register(const std::string& name, Position position);
  Position declared_at(std::uint32_t named) const { return declared_at_.at(named); }
  Operand or_temporary(const Operand& into, Position position);
  // No temporary outlives its statement, so equal statements get equal registers. The statements of
  // a routine start above the temporaries of the one that calls it.
  std::size_t temporaries_used = 0;

 private:
  Operand new_register(Position position);

  Code& code_;
  std::vector<std::uint32_t> label_pcs_;
  std::vector<Operand> temporaries_;
  std::map<std::uint32_t, Position> declared_at_;
};

}  // namespace adversary
