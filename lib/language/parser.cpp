// Tokens to syntax, by recursive descent.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <span>
#include <utility>

#include "lib/language/lexer.h"
#include "lib/language/syntax.h"

namespace adversary::syntax {
namespace {

// Bounds the depth of the tree, and so of every recursion over it.
constexpr int max_depth = 256;

struct Spelling {
  std::string_view text;
  Operator op;
};
constexpr Spelling comparisons[] = {{"==", Operator::equal},  {"!=", Operator::unequal},
                                    {"<", Operator::less},    {"<=", Operator::at_most},
                                    {">", Operator::greater}, {">=", Operator::at_least}};
constexpr Spelling sums[] = {{"+", Operator::add}, {"-", Operator::subtract}};
constexpr Spelling products[] = {
    {"*", Operator::multiply}, {"/", Operator::divide}, {"%", Operator::modulo}};

class Parser {
 public:
  explicit Parser(const Source& source) : source_(source), tokens_(tokenize(source)) {}

  Algorithm algorithm() {
    Algorithm result;
    expect("algorithm", "a lock starts with `algorithm NAME`");
    result.name = name();
    end_statement();
    bool has_entry = false;
    bool has_exit = false;
    for (skip_separators(); peek().kind != Token::Kind::file_end; skip_separators()) {
      if (at("entry") || at("exit")) {
        const bool is_entry = at("entry");
        if (std::exchange(is_entry ? has_entry : has_exit, true)) {
          refuse(source_, peek().position, fmt::format("a second `{}` section", peek().text));
        }
        take();
        (is_entry ? result.entry : result.exit) = block();
      } else if (!result.admits && accept("admits")) {
        result.admits = expression();
        end_statement();
      } else {
        result.declarations.push_back(declaration());
        end_statement();
      }
    }
    if (!has_entry) fail("an `entry { ... }` section");
    if (!has_exit) fail("an `exit { ... }` section");
    return result;
  }

 private:
  // Counts one level for each call of deeper(), until it goes out of scope.
  class Nesting {
   public:
    explicit Nesting(Parser& parser) : parser_(parser), outer_(parser.depth_) {}
    ~Nesting() { parser_.depth_ = outer_; }
    void deeper() {
      if (++parser_.depth_ <= max_depth) return;
      refuse(parser_.source_, parser_.peek().position,
             fmt::format("nested more than {} deep", max_depth));
    }

   private:
    Parser& parser_;
    int outer_;
  };

  const Token& peek() const { return tokens_[next_]; }
  const Token& take() { return tokens_[next_++]; }
  bool at(std::string_view text) const { return peek().text == text; }
  bool binder_then(std::string_view text) const {
    return peek().kind == Token::Kind::name && tokens_[next_ + 1].text == text;
  }
  bool accept(std::string_view text) {
    if (!at(text)) return false;
    take();
    return true;
  }
  void expect(std::string_view text, std::string_view hint = {}) {
    if (!accept(text)) fail(fmt::format("`{}`", text), hint);
  }

  [[noreturn]] void fail(std::string_view expected, std::string_view hint = {}) const {
    std::string found = fmt::format("`{}`", peek().text);
    if (peek().kind == Token::Kind::line_end) found = "the end of the line";
    if (peek().kind == Token::Kind::file_end) found = "the end of the file";
    if (hint.empty() && at("=")) hint = "`==` compares and `:=` assigns";
    if (at("do") || at("then")) hint = "a block is written `{ ... }`";
    refuse(source_, peek().position, fmt::format("expected {}, found {}", expected, found), hint);
  }

  std::string name() {
    if (peek().kind != Token::Kind::name) fail("a name");
    return std::string(take().text);
  }
  void skip_line_ends() {
    while (at("\n")) take();
  }
  void skip_separators() {
    while (at("\n") || at(";")) take();
  }
  void end_statement() {
    if (!at("\n") && !at(";") && !at("}") && peek().kind != Token::Kind::file_end) {
      fail("the end of the statement");
    }
  }

  Declaration declaration() {
    using Kind = Declaration::Kind;
    Declaration d;
    if (accept("param")) {
      d.kind = Kind::param;
    } else if (accept("shared")) {
      d.kind = Kind::shared;
    } else if (accept("private")) {
      d.kind = Kind::private_;
    } else if (!accept("const")) {
      fail("a declaration or a section",
           suggestion(peek().text, {"param", "const", "shared", "private", "entry", "exit"}));
    }
    d.position = peek().position;
    d.name = name();
    if (d.kind == Kind::shared) shape_and_type(d);
    expect("=", "a declaration gives its initial value with `=`");
    d.value = expression();
    if (d.kind == Kind::shared && accept("at")) d.home = expression();
    return d;
  }

  void shape_and_type(Declaration& d) {
    while (accept("[")) {
      std::string binder;
      if (binder_then("in")) {
        binder = name();
        take();
      }
      d.dimensions.push_back(range());
      d.dimensions.back().binder = binder;
      expect("]");
    }
    expect(":", "a shared variable has a type: `bool`, `int` or `a..b`");
    if (accept("bool")) {
      d.type = Value::Kind::boolean;
    } else if (!accept("int")) {
      d.range = range();
    }
    d.has_nil = accept("|");
    if (d.has_nil) expect("nil");
  }

  Range range() {
    Expression low = sum();
    expect("..", "a range is written `a..b`; the other types are `bool` and `int`");
    return {"", std::move(low), sum()};
  }

  std::vector<Statement> block() {
    Nesting nesting(*this);
    nesting.deeper();
    skip_line_ends();
    const Position opening = peek().position;
    expect("{");
    std::vector<Statement> statements;
    for (skip_separators(); !accept("}"); skip_separators()) {
      if (peek().kind == Token::Kind::file_end)
        refuse(source_, opening, "this `{` is never closed");
      const Statement& s = statements.emplace_back(statement());
      if (s.kind != Statement::Kind::label && tokens_[next_ - 1].text != "}") end_statement();
    }
    return statements;
  }

  Statement statement() {
    using Kind = Statement::Kind;
    const Position position = peek().position;
    if (accept("fence")) return {Kind::fence, position};
    if (accept("break")) return {Kind::break_, position};
    if (accept("continue")) return {Kind::continue_, position};
    if (accept("return")) return {Kind::return_, position};
    if (accept("goto")) return {Kind::goto_, position, name()};
    if (accept("await")) return {Kind::await, position, "", {expression()}};
    if (accept("while")) return {Kind::while_, position, "", {expression()}, block()};
    if (accept("loop"))
      return {Kind::while_, position, "", {literal(position, Value::boolean(true))}, block()};
    if (accept("if")) return conditional(position);
    if (accept("for")) return counted_loop(position);
    if (accept("var")) {
      std::string variable = name();
      expect("=", "write `var x = value`");
      return {Kind::var, position, std::move(variable), {expression()}};
    }
    if (binder_then(":")) {
      Statement label{Kind::label, position, name()};
      take();
      return label;
    }
    if (peek().kind != Token::Kind::name) fail("a statement");
    Expression target = primary();
    if (target.kind == Expression::Kind::call)
      return {Kind::call, position, "", {std::move(target)}};
    expect(":=", at("=") ? ""
                         : suggestion(target.name, {"await", "while", "fence", "goto", "return",
                                                    "break", "continue", "loop"}));
    return {Kind::assign, position, "", {std::move(target), expression()}};
  }

  Statement conditional(Position position) {
    Nesting nesting(*this);
    nesting.deeper();
    Statement s{Statement::Kind::if_, position, "", {expression()}, block()};
    const std::size_t after_block = next_;
    skip_line_ends();
    if (!accept("else")) {
      next_ = after_block;
    } else if (at("if")) {
      s.otherwise.push_back(conditional(take().position));
    } else {
      s.otherwise = block();
    }
    return s;
  }

  Statement counted_loop(Position position) {
    std::string counter = name();
    expect("in");
    Expression first = sum();
    const bool down = accept("downto");
    if (!down) expect("..", "write `for i in a..b` or `for i in b downto a`");
    return {down ? Statement::Kind::for_down : Statement::Kind::for_up,
            position,
            std::move(counter),
            {std::move(first), sum()},
            block()};
  }

  static Expression literal(Position position, Value value) {
    return {.position = position, .value = value};
  }
  static Expression join(Expression::Kind kind, Position position, Expression left,
                         Expression right, Operator op = Operator::add) {
    Expression e{.kind = kind, .position = position, .op = op};
    e.operands.push_back(std::move(left));
    e.operands.push_back(std::move(right));
    return e;
  }

  Expression logical(std::string_view word, Expression::Kind kind,
                     Expression (Parser::*operand)()) {
    Nesting nesting(*this);
    Expression left = (this->*operand)();
    while (at(word)) {
      nesting.deeper();
      const Position position = take().position;
      skip_line_ends();
      left = join(kind, position, std::move(left), (this->*operand)());
    }
    return left;
  }

  Expression binary(std::span<const Spelling> spellings, Expression (Parser::*operand)()) {
    Nesting nesting(*this);
    Expression left = (this->*operand)();
    while (true) {
      const auto found = std::find_if(spellings.begin(), spellings.end(),
                                      [&](const Spelling& s) { return at(s.text); });
      if (found == spellings.end()) return left;
      nesting.deeper();
      const Position position = take().position;
      skip_line_ends();
      left = join(Expression::Kind::operation, position, std::move(left), (this->*operand)(),
                  found->op);
    }
  }

  Expression expression() {
    Nesting nesting(*this);
    nesting.deeper();
    return logical("or", Expression::Kind::or_, &Parser::conjunction);
  }
  Expression conjunction() { return logical("and", Expression::Kind::and_, &Parser::negation); }
  Expression negation() {
    if (!at("not")) return binary(comparisons, &Parser::sum);
    Nesting nesting(*this);
    nesting.deeper();
    return {Expression::Kind::not_, take().position, {negation()}};
  }
  Expression sum() { return binary(sums, &Parser::product); }
  Expression product() { return binary(products, &Parser::signed_power); }
  Expression signed_power() {
    Nesting nesting(*this);
    if (at("-")) {
      nesting.deeper();
      return {.kind = Expression::Kind::operation,
              .position = take().position,
              .operands = {signed_power()},
              .op = Operator::negate};
    }
    Expression base = primary();
    if (!at("^")) return base;
    nesting.deeper();
    const Position position = take().position;
    return join(Expression::Kind::operation, position, std::move(base), signed_power(),
                Operator::power);
  }

  Expression primary() {
    const Position position = peek().position;
    if (accept("nil")) return literal(position, Value::nil());
    if (accept("true")) return literal(position, Value::boolean(true));
    if (accept("false")) return literal(position, Value::boolean(false));
    if (peek().kind == Token::Kind::number) return literal(position, number());
    if (accept("(")) {
      Expression inner = expression();
      expect(")");
      return inner;
    }
    if (peek().kind != Token::Kind::name) fail("an expression");
    Expression e{.kind = Expression::Kind::name, .position = position, .name = name()};
    if (accept("(")) {
      e.kind = Expression::Kind::call;
      if (accept(")")) return e;
      do {
        e.operands.push_back(expression());
      } while (accept(","));
      expect(")");
      return e;
    }
    while (accept("[")) {
      e.operands.push_back(expression());
      expect("]", at(",") ? "write `A[i][j]`" : "");
    }
    return e;
  }

  Value number() {
    const Token& token = take();
    const char* end = token.text.data() + token.text.size();
    std::int64_t n = 0;
    const auto [stop, error] = std::from_chars(token.text.data(), end, n);
    if (stop != end)
      refuse(source_, token.position, fmt::format("`{}` is not a number", token.text));
    if (error != std::errc{})
      refuse(source_, token.position, "this number does not fit in 64 bits");
    return Value::integer(n);
  }

  const Source& source_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace

Algorithm parse(const Source& source) { return Parser(source).algorithm(); }

}  // namespace adversary::syntax
