// A lock as it was written.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/language/operators.h"
#include "lib/language/source.h"

namespace adversary::syntax {

struct Expression {
  enum class Kind : std::uint8_t { literal, name, call, operation, and_, or_, not_ };

  Kind kind = Kind::literal;
  Position position;
  std::vector<Expression> operands;  // Of a name: its indices.
  std::string name;
  Value value;
  Operator op = Operator::add;
};

struct Statement {
  enum class Kind : std::uint8_t {
    var,       // name, {value}
    assign,    // {target, value}
    call,      // {call}
    if_,       // {condition}, body, otherwise
    while_,    // {condition}, body; `loop` is `while true`
    for_up,    // name, {first, last}, body
    for_down,  // name, {first, last}, body
    await,     // {condition}
    label,     // name
    goto_,     // name
    break_,
    continue_,
    return_,
    fence,
  };

  Kind kind = Kind::fence;
  Position position;
  std::string name;
  std::vector<Expression> expressions;
  std::vector<Statement> body;
  std::vector<Statement> otherwise;
};

struct Range {
  std::string binder;  // The q of `[q in a..b]`, if any.
  Expression low;
  Expression high;
};

struct Declaration {
  enum class Kind : std::uint8_t { param, constant, shared, private_ };

  Kind kind = Kind::constant;
  Position position;
  std::string name;
  Expression value;
  // The rest is for shared variables.
  std::vector<Range> dimensions;
  Value::Kind type = Value::Kind::integer;
  std::optional<Range> range;
  bool has_nil = false;
  std::optional<Expression> home;
};

struct Algorithm {
  std::string name;
  std::vector<Declaration> declarations;
  std::optional<Expression> admits;
  std::vector<Statement> entry;
  std::vector<Statement> exit;
};

// Throws InputError.
Algorithm parse(const Source& source);

}  // namespace adversary::syntax
