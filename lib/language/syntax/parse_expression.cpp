// Expressions, by precedence.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "lib/language/foreign.h"
#include "lib/language/syntax/parser.h"

namespace adversary::syntax {
namespace {

using Infix = Parser::InfixOperator;
using Term = Expression::Kind;

constexpr Infix ors[] = {{"or"}};
constexpr Infix ands[] = {{"and"}};
constexpr Infix comparisons[] = {{"==", Operator::equal},  {"!=", Operator::unequal},
                                 {"<", Operator::less},    {"<=", Operator::at_most},
                                 {">", Operator::greater}, {">=", Operator::at_least},
                                 {"in", Operator::member}};
constexpr Infix bit_ors[] = {{"|", Operator::bit_or}};
constexpr Infix bit_xors[] = {{"xor", Operator::bit_xor}};
constexpr Infix bit_ands[] = {{"&", Operator::bit_and}};
constexpr Infix sums[] = {{"+", Operator::add}, {"-", Operator::subtract}};
constexpr Infix products[] = {
    {"*", Operator::multiply}, {"/", Operator::divide}, {"%", Operator::modulo}};

Expression literal(Position position, Value value) {
  return {.position = position, .value = value};
}

Expression node(Term kind, Position position, Expression operand, Operator op = Operator::add) {
  Expression e{.kind = kind, .position = position, .op = op};
  e.operands.push_back(std::move(operand));
  return e;
}

}  // namespace

Expression Parser::binary(std::span<const InfixOperator> operators, Expression (Parser::*operand)(),
                          Term kind) {
  Nesting nesting(*this);
  Expression left = (this->*operand)();
  while (true) {
    const auto found = std::ranges::find(operators, peek().text, &InfixOperator::text);
    if (found == operators.end()) return left;
    nesting.deeper();
    left = node(kind, take().position, std::move(left), found->op);
    skip_line_ends();
    left.operands.push_back((this->*operand)());
  }
}

Expression Parser::expression() {
  Nesting nesting(*this);
  nesting.deeper();
  if (!at("if")) return implication();
  Expression e{Term::conditional, take().position};
  for (const std::string_view word : {"then", "else"}) {
    e.operands.push_back(expression());
    skip_line_ends();
    expect(word, "a value is chosen with `if c then a else b`");
  }
  e.operands.push_back(expression());
  return e;
}

// `a => b` is `not a or b`.
Expression Parser::implication() {
  Expression premise = binary(ors, &Parser::conjunction, Term::or_);
  if (!at("=>") && !at("implies")) return premise;
  const Position position = take().position;
  skip_line_ends();
  Expression e = node(Term::or_, position, node(Term::not_, position, std::move(premise)));
  e.operands.push_back(expression());
  return e;
}

Expression Parser::conjunction() { return binary(ands, &Parser::negation, Term::and_); }

Expression Parser::negation() {
  if (!at("not")) return binary(comparisons, &Parser::bit_or);
  Nesting nesting(*this);
  nesting.deeper();
  const Position position = take().position;
  return node(Term::not_, position, negation());
}

Expression Parser::bit_or() { return binary(bit_ors, &Parser::bit_xor); }
Expression Parser::bit_xor() { return binary(bit_xors, &Parser::bit_and); }
Expression Parser::bit_and() { return binary(bit_ands, &Parser::shift); }

// `a << b` is `a * 2^b`, and `a >> b` is `a / 2^b`.
Expression Parser::shift() {
  Nesting nesting(*this);
  Expression left = sum();
  while (at("<<") || at(">>")) {
    nesting.deeper();
    const Token& sign = take();
    skip_line_ends();
    Expression factor = node(Term::operation, sign.position,
                             literal(sign.position, Value::integer(2)), Operator::power);
    factor.operands.push_back(sum());
    left = node(Term::operation, sign.position, std::move(left),
                sign.text == "<<" ? Operator::multiply : Operator::divide);
    left.operands.push_back(std::move(factor));
  }
  return left;
}

Expression Parser::sum() { return binary(sums, &Parser::product); }
Expression Parser::product() { return binary(products, &Parser::signed_power); }

Expression Parser::signed_power() {
  Nesting nesting(*this);
  if (at("-")) {
    nesting.deeper();
    if (peek(1).text == "-" && peek(1).bytes.begin == peek().bytes.end)
      file_.warnings.push_back({peek().position, "`--` negates twice, and changes nothing",
                                std::string(decrement_form)});
    const Position position = take().position;
    return node(Term::operation, position, signed_power(), Operator::negate);
  }
  Expression base = postfix();
  if (!at("^")) return base;
  nesting.deeper();
  Expression power = node(Term::operation, take().position, std::move(base), Operator::power);
  power.operands.push_back(signed_power());
  const auto is_one = [](const Expression& e) {
    return e.kind == Term::literal && e.value == Value::integer(1);
  };
  if (std::ranges::any_of(power.operands, is_one) &&
      !std::ranges::all_of(power.operands,
                           [](const Expression& e) { return e.kind == Term::literal; }))
    file_.warnings.push_back(
        {power.position, "`^` is a power, so this flips no bit", "for exclusive or, write `xor`"});
  return power;
}

Expression Parser::postfix() {
  Nesting nesting(*this);
  Expression e = primary();
  while (accept(".")) {
    nesting.deeper();
    e = node(Term::field, peek().position, std::move(e));
    e.name = name();
    if (!accept("(")) {
      indices(e.operands);
      continue;
    }
    e.kind = Term::member_call;
    list(e.operands, ")");
  }
  if (at("@")) return places(std::move(e));
  return e;
}

// Parses a location test such as q@critical, q@5 or q@{2..4, retry}.
Expression Parser::places(Expression process) {
  Expression e = node(Term::place, take().position, std::move(process));
  const auto mark = [&] {
    if (peek().kind != Token::Kind::name && peek().kind != Token::Kind::number)
      fail("a section, a label or a line number", "write `q@critical` or `q@{2..5}`");
    const Token& token = take();
    return Expression{
        .kind = Term::name, .position = token.position, .name = std::string(token.text)};
  };
  const bool is_list = accept("{");
  do {
    Expression first = mark();
    if (is_list && accept("..")) first = {Term::tuple, first.position, {first, mark()}};
    e.operands.push_back(std::move(first));
  } while (is_list && accept(","));
  if (is_list) expect("}");
  return e;
}

// `forall q, r in S: e` is `forall q in S: forall r in S: e`.
Expression Parser::quantifier() {
  Nesting nesting(*this);
  const Term kind = take().text == "forall" ? Term::forall : Term::exists;
  std::vector<Expression> levels;
  do {
    nesting.deeper();
    levels.push_back({.kind = kind, .position = peek().position, .name = name()});
  } while (accept(","));
  constexpr std::string_view form = "write `forall q in a..b: e`";
  expect("in", form);
  std::vector<Expression> range = {bit_or()};
  if (accept("..")) range.push_back(bit_or());
  expect(":", form);
  skip_line_ends();
  Expression e = expression();
  for (; !levels.empty(); levels.pop_back()) {
    levels.back().operands = range;
    levels.back().operands.push_back(std::move(e));
    e = std::move(levels.back());
  }
  return e;
}

void Parser::indices(std::vector<Expression>& all) {
  while (accept("[")) {
    all.push_back(expression());
    expect("]", at(",") ? "write `A[i][j]`" : "");
  }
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
  const bool binds = peek(1).kind == Token::Kind::name &&
                     (peek(2).text == "in" || peek(2).text == "," || peek(2).text == ":");
  if ((at("forall") || at("exists")) && (binds || peek().kind == Token::Kind::symbol))
    return quantifier();
  if (peek().kind != Token::Kind::name)
    fail("an expression",
         at("not") ? "after an operator it needs brackets, as in `a == (not b)`" : "");
  Expression e{.kind = Term::name, .position = position, .name = name()};
  if (accept("(")) {
    e.kind = Term::call;
    list(e.operands, ")");
    return e;
  }
  indices(e.operands);
  return e;
}

Value Parser::number() {
  const Token& token = take();
  const char* end = token.text.data() + token.text.size();
  std::int64_t n = 0;
  const bool is_hex =
      token.text.size() > 2 && (token.text.starts_with("0x") || token.text.starts_with("0X"));
  const auto [stop, error] =
      std::from_chars(token.text.data() + (is_hex ? 2 : 0), end, n, is_hex ? 16 : 10);
  if (stop != end) refuse(token.position, fmt::format("`{}` is not a number", token.text));
  if (error != std::errc{}) refuse(token.position, "this number does not fit in 64 bits");
  return Value::integer(n);
}

}  // namespace adversary::syntax
