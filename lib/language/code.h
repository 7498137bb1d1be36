// The instruction form of a lock. The step function runs it; constructions never see it.
#pragma once

#include <map>
#include <vector>

#include <memory>
#include "lib/language/bytecode.h"
#include "lib/language/domain.h"
#include "lib/language/op.h"
#include "lib/language/tree.h"

namespace adversary {

struct Dimension {
  std::string before;  // The text before its index in a cell's name: "Node", ".C" or nothing.
  std::string binder;
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t stride = 1;
  bool over_processes = false;
  bool is_unbounded = false;  // As declared. `high` is then as far as the ids of cells reach.

  std::int64_t subscript(CellId cell) const;
};

// A shared variable, or the shape of a private array. In its expressions the only names are
// binders.
struct Variable {
  std::string name;   // "Node.C"
  std::string after;  // The text after the last index in a cell's name.
  bool is_shared = true;
  bool is_ghost = false;
  std::vector<Dimension> dimensions;  // Those of the imports that it lies in come first.
  Domain domain;
  syntax::Expression initial;
  std::vector<Value> choices;  // If it may start as any of these; `initial` is the first.
  std::optional<syntax::Expression> home;
  std::optional<std::size_t> home_dimension;  // If `home` is just that index.

  bool is_empty() const;
  std::uint64_t cells() const;
  // These throw Refusal.
  Value initial_value(CellId cell) const {
    return initial.kind == syntax::Expression::Kind::literal ? initial.value
                                                             : initial_by_index(cell);
  }
  Value initial_by_index(CellId cell) const;
  Value at(const syntax::Expression& e, CellId cell) const;
};

// A cell's id is its variable's number, followed by this many bits for its place in the array.
inline constexpr int cell_offset_bits = 52;
inline constexpr std::size_t max_shared_variables = 2048;
inline constexpr std::uint32_t max_registers = 2048;

constexpr CellId first_cell(std::uint64_t variable) { return CellId{variable << cell_offset_bits}; }

struct Operand {
  enum class Kind : std::uint8_t { constant, register_, self };

  Kind kind = Kind::constant;
  std::uint32_t number = 0;  // Of the register.
  Value value;               // Of the constant.

  static Operand of(Value value) { return {Kind::constant, 0, value}; }
  static Operand of(std::int64_t integer) { return of(Value::integer(integer)); }
  bool is_register() const { return kind == Kind::register_; }
  bool is_constant() const { return kind == Kind::constant; }
  auto operator<=>(const Operand&) const = default;
};

struct Instruction {
  enum class Kind : std::uint8_t {
    jump,
    move,     // result := a
    compute,  // result := a `operation` b
    index,    // result := the address a, moved on by b places in `dimension` of `variable`
    check,    // a must be in the domain of `variable`
    load,     // result := the entry of the private array a at the address b
    store,    // result := the private array a, with c at the address b
    branch,   // on a: to `next` if true, to `otherwise` if false
    fail,     // an algorithm error, whose message is the name a
    give,     // ends a function φ, with the value a
    step,  // result := `op` at the address a, with operand b and expected value, or φ's number, c
  };

  Kind kind = Kind::jump;
  Op op = Op::try_;
  Operator operation = Operator::add;
  Section section = Section::remainder;
  bool past_doorway = false;
  bool is_assumption = false;  // Of a `fail`.
  Operand result;              // Discarded unless it is a register.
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
  std::vector<std::uint32_t> shown;  // Of a step: registers that are live only for invariants.
  std::uint32_t wait = 0;            // The number of the `await` that it lies in, from 1; or 0.
  // Of a step in an `await`: where in `live` the variables are that were declared before that.
  std::vector<std::uint32_t> outer_slots;
  std::uint32_t call = 0;  // The number of the module's routine that it lies in, from 1; or 0.
};

// The function of a fetch-and-φ: code of its own, from two registers to a `give`.
struct Phi {
  std::uint32_t start = 0;
  std::uint32_t old = 0;
  std::uint32_t input = 0;
};

// Code of its own, from `start` to a `give`. Its steps are reads and looks, and are taken at once.
struct Invariant {
  std::string name;
  Position position;
  std::uint32_t start = 0;
  std::vector<std::pair<std::string, std::uint32_t>>
      binders;  // Of its outer `forall`s, with their registers.
};

// What an invariant asks of a process at one `look`, for a message.
struct LookWording {
  std::string text;                    // "@{2..3, critical}" or ".x"
  std::optional<std::uint32_t> array;  // The variable, if the answer is a whole private array.
};

struct Code {
  std::string name;
  std::vector<Variable> variables;
  // From 0: set the private variables, then `try`, entry, `enter`, `exit`, exit, `rem`, and again.
  std::vector<Instruction> instructions;
  std::vector<Phi> phis;
  // The lock once more, with its ghost code and its invariants; null if it has none. This code has
  // neither, so they can change no state and no cost.
  std::shared_ptr<const Code> watched;
  std::vector<Invariant> invariants;
  // For each thing that an invariant asks of a process: the answer, by the process's place.
  std::vector<std::vector<Operand>> answers;
  std::map<std::uint32_t, LookWording> look_wordings;  // By instruction.
  Bytecode bytecode;
  std::uint32_t registers = 0;
  std::map<std::uint32_t, std::string> register_names;  // Of those that are no temporaries.
  std::vector<std::uint32_t> registers_before_wait;     // For each `await`.
  std::vector<std::string> calls;                       // "rw-queue.dequeue"
  std::map<std::string, Value> params;                  // Of the lock's own file, as they are set.
  std::uint32_t admits = 1;
  bool one_time = false;
  bool has_doorway = false;
  bool limits_are_errors = false;  // See Configuration.
  std::map<Op, Position> first_use;
  std::optional<Position> first_assumption;
  bool has_ghost_assumptions = false;             // Only the watched form can have them.
  std::vector<Position> ghost_statements;         // The outermost ones, in both forms.
  std::map<std::uint32_t, std::uint32_t> joined;  // A copy of a loop's first round, to the loop.
  std::vector<Refusal> warnings;
  std::map<std::uint32_t, std::string> paper_lines;

  const Variable& variable_of(CellId cell) const {
    return variables[static_cast<std::uint64_t>(cell) >> cell_offset_bits];
  }
};

}  // namespace adversary
