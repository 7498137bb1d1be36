// The instruction form of a lock. The step function runs it; constructions never see it.
#pragma once

#include <map>
#include <vector>

#include "lib/language/op.h"
#include "lib/language/syntax.h"

namespace adversary {

struct Dimension {
  std::string binder;
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t stride = 1;
};

struct SharedVariable {
  std::string name;
  std::vector<Dimension> dimensions;
  Domain domain;
  Value initial;
  std::optional<syntax::Expression> home;  // Its only names are the binders.
};

// A cell's id is its variable's number, followed by this many bits for its place in the array.
inline constexpr int cell_offset_bits = 52;
inline constexpr std::size_t max_shared_variables = 2048;

struct Operand {
  enum class Kind : std::uint8_t { constant, register_, self };

  Kind kind = Kind::constant;
  std::uint32_t number = 0;  // Of the register.
  Value value;               // Of the constant.

  static Operand of(Value value) { return {Kind::constant, 0, value}; }
  bool is_register() const { return kind == Kind::register_; }
  auto operator<=>(const Operand&) const = default;
};

struct Instruction {
  enum class Kind : std::uint8_t {
    jump,
    move,     // result := a
    compute,  // result := a `operation` b
    index,    // result := the address a, moved on by b places in `dimension` of `variable`
    check,    // a must be in the domain of `variable`
    branch,   // on a: to `next` if true, to `otherwise` if false
    step,     // result := `op` at the address a, with operand b and expected value c
  };

  Kind kind = Kind::jump;
  Op op = Op::try_;
  Operator operation = Operator::add;
  Section section = Section::remainder;
  Operand result;  // Discarded unless it is a register.
  Operand a;
  Operand b;
  Operand c;
  std::uint32_t variable = 0;
  std::uint32_t dimension = 0;
  std::uint32_t next = 0;
  std::uint32_t otherwise = 0;
  Position position;
  // Of a step: the registers that a state holds here, ascending.
  std::vector<std::uint32_t> live;
};

struct Code {
  std::string name;
  std::vector<SharedVariable> variables;
  // From 0: set the private variables, then `try`, entry, `enter`, `exit`, exit, `rem`, and again.
  std::vector<Instruction> instructions;
  std::uint32_t registers = 0;
  std::map<std::uint32_t, std::string> register_names;  // Of those that are no temporaries.
  std::uint32_t admits = 1;
  std::map<Op, Position> first_use;

  const SharedVariable& variable_of(CellId cell) const {
    return variables[static_cast<std::uint64_t>(cell) >> cell_offset_bits];
  }
};

}  // namespace adversary
