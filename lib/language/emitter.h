// Instructions for expressions, with the static checks on their types.
#pragma once

#include "lib/language/symbols.h"

namespace adversary {

inline constexpr std::uint32_t max_registers = 1024;
inline constexpr std::uint32_t max_instructions = 50'000;

class Emitter {
 public:
  // A place in the code, which may be named before it is known.
  enum class Label : std::uint32_t {};

  Emitter(const Source& source, const Symbols& symbols, Code& code)
      : source_(source), symbols_(symbols), code_(code) {}

  Section section = Section::remainder;  // Of the instructions that follow.

  Label new_label();
  void place(Label label);
  void jump(Label target, Position position);
  void branch(const Operand& condition, Label if_true, Label if_false, Position position);
  void emit(Instruction instruction);
  // Replaces labels by places; call once, at the end.
  void link();

  Operand new_register(Position position);
  // No temporary outlives its statement, so equal statements get equal registers.
  void begin_statement() { temporaries_used_ = 0; }

  // Where the value is afterwards: `into`, if that is a register.
  Operand value(const syntax::Expression& e, const Operand& into = {});
  Operand integer(const syntax::Expression& e, const Operand& into = {});
  void condition(const syntax::Expression& e, Label if_true, Label if_false);
  void write(const syntax::Expression& cell, const syntax::Expression& value);

 private:
  // The kinds that an expression may have, a bit for each.
  using Kinds = unsigned;

  Kinds kinds(const syntax::Expression& e) const;
  Kinds kinds_of_cell(const syntax::Expression& cell) const;
  void expect(const syntax::Expression& e, Kinds wanted, std::string_view hint = {}) const;
  std::uint32_t shared_variable(const syntax::Expression& cell) const;
  Operand or_temporary(const Operand& into, Position position);
  Operand copy(const Operand& from, const Operand& into, Position position);
  Operand address(const syntax::Expression& cell);
  Operand storable(const syntax::Expression& cell, const syntax::Expression& e);
  Operand operation(Operator op, const syntax::Expression& e, const Operand& into);
  Operand primitive(const syntax::Expression& call, const Operand& into);

  const Source& source_;
  const Symbols& symbols_;
  Code& code_;
  std::vector<std::uint32_t> places_;
  std::vector<Operand> temporaries_;
  std::size_t temporaries_used_ = 0;
};

}  // namespace adversary
