// Expressions, by precedence.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "lib/language/syntax/parser.h"

namespace adversary::syntax {
namespace {

using Term = Expression::Kind;

constexpr Parser::Spelling comparisons[] = {{"==", Operator::equal},  {"!=", Operator::unequal},
                                            {"<", Operator::less},    {"<=", Operator::at_most},
                                            {">", Operator::greater}, {">=", Operator::at_least},
                                            {"in", Operator::member}};
constexpr Parser::Spelling sums[] = {{"+", Operator::add}, {"-", Operator::subtract}};
constexpr Parser::Spelling products[] = {
    {"*", Operator::multiply}, {"/", Operator::divide}, {"%", Operator::modulo}};

Expression literal(Position position, Value value) {
  return {.position = position, .value = value};
}

Expression around(Term kind, Position position, Expression operand, Operator op = Operator::add) {
  Expression e{.kind = kind, .position = position, .op = op};
  e.operands.push_back(std::move(operand));
  return e;
}

}  // namespace

Expression Parser::logical(std::string_view word, Term kind, Expression (Parser::*operand)()) {
  Nesting nesting(*this);
  Expression left = (this->*operand)();
  while (at(word)) {
    nesting.deeper();
    left = around(kind, take().position, std::move(left));
    skip_line_ends();
    left.operands.push_back((this->*operand)());
  }
  return left;
}

Expression Parser::binary(std::span<const Spelling> spellings, Expression (Parser::*operand)()) {
  Nesting nesting(*this);
  Expression left = (this->*operand)();
  while (true) {
    const auto found = std::ranges::find(spellings, peek().text, &Spelling::text);
    if (found == spellings.end()) return left;
    nesting.deeper();
    left = around(Term::operation, take().position, std::move(left), found->op);
    skip_line_ends();
    left.operands.push_back((this->*operand)());
  }
}

Expression Parser::expression() {
  Nesting nesting(*this);
  nesting.deeper();
  if (!at("if")) return logical("or", Term::or_, &Parser::conjunction);
  Expression e{Term::conditional, take().position};
  for (const std::string_view word : {"then", "else"}) {
    e.operands.push_back(expression());
    skip_line_ends();
    expect(word, "a value is chosen with `if c then a else b`");
  }
  e.operands.push_back(expression());
  return e;
}

Expression Parser::conjunction() { return logical("and", Term::and_, &Parser::negation); }

Expression Parser::negation() {
  if (!at("not")) return binary(comparisons, &Parser::sum);
  Nesting nesting(*this);
  nesting.deeper();
  const Position position = take().position;
  return around(Term::not_, position, negation());
}

Expression Parser::sum() { return binary(sums, &Parser::product); }
Expression Parser::product() { return binary(products, &Parser::signed_power); }

Expression Parser::signed_power() {
  Nesting nesting(*this);
  if (at("-")) {
    nesting.deeper();
    const Position position = take().position;
    return around(Term::operation, position, signed_power(), Operator::negate);
  }
  Expression base = postfix();
  if (!at("^")) return base;
  nesting.deeper();
  Expression power = around(Term::operation, take().position, std::move(base), Operator::power);
  power.operands.push_back(signed_power());
  return power;
}

Expression Parser::postfix() {
  Nesting nesting(*this);
  Expression e = primary();
  while (accept(".")) {
    nesting.deeper();
    e = around(Term::field, peek().position, std::move(e));
    e.name = name();
    if (!accept("(")) continue;
    e.kind = Term::member_call;
    list(e.operands, ")");
  }
  return e;
}

void Parser::list(std::vector<Expression>& items, std::string_view closing) {
  if (accept(closing)) return;
  do {
    items.push_back(expression());
  } while (accept(","));
  expect(closing);
}

Expression Parser::primary() {
  const Position position = peek().position;
  if (accept("nil")) return literal(position, Value::nil());
  if (accept("true")) return literal(position, Value::boolean(true));
  if (accept("false")) return literal(position, Value::boolean(false));
  if (peek().kind == Token::Kind::number) return literal(position, number());
  if (accept("(")) {
    Expression e{Term::tuple, position};
    if (at(")")) fail("an expression");
    list(e.operands, ")");
    return e.operands.size() == 1 ? std::move(e.operands[0]) : std::move(e);
  }
  if (accept("{")) {
    Expression e{Term::set, position};
    list(e.operands, "}");
    return e;
  }
  if (peek().kind != Token::Kind::name) fail("an expression");
  Expression e{.kind = Term::name, .position = position, .name = name()};
  if (accept("(")) {
    e.kind = Term::call;
    list(e.operands, ")");
    return e;
  }
  while (accept("[")) {
    e.operands.push_back(expression());
    expect("]", at(",") ? "write `A[i][j]`" : "");
  }
  return e;
}

Value Parser::number() {
  const Token& token = take();
  const char* end = token.text.data() + token.text.size();
  std::int64_t n = 0;
  const auto [stop, error] = std::from_chars(token.text.data(), end, n);
  if (stop != end) refuse(token.position, fmt::format("`{}` is not a number", token.text));
  if (error != std::errc{}) refuse(token.position, "this number does not fit in 64 bits");
  return Value::integer(n);
}

}  // namespace adversary::syntax
