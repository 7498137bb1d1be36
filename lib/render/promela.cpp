#include "lib/render/promela.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "lib/language/compiler/canonical.h"

namespace adversary {
namespace {

constexpr std::int64_t largest = std::numeric_limits<std::int32_t>::max() - 1;
constexpr std::int64_t most_cells = 4096;

constexpr std::string_view prelude = R"(#define NIL (-2147483647)
#define MOD(a, b) ((((a) % (b)) + (b)) % (b))
#define DIV(a, b) (((a) - MOD(a, b)) / (b))

inline power(result, base, exponent) {
  d_step { acc = 1; k = exponent; do :: k > 0 -> acc = acc * base; k-- :: else -> break od; result = acc; acc = 0 }
}

inline bit_length(result, value) {
  d_step { acc = 0; k = value; do :: k > 0 -> acc++; k = k / 2 :: else -> break od; result = acc; acc = 0 }
}
)";

class Model {
 public:
  explicit Model(const Program& program) : program_(program), code_(program.code()) {}

  std::string text() const {
    std::string out = fmt::format(
        "/* {} for N = {}, on atomic memory. Comments give the source lines. */\n\n{}\nbyte "
        "inside;\n",
        code_.name, program_.n(), prelude);
    for (std::size_t v = 0; v < code_.variables.size(); ++v) out += declaration(v);
    out += fmt::format("\nactive [{}] proctype process() {{\n  int acc, k", program_.n());
    for (std::uint32_t r = 0; r < code_.registers; ++r)
      out += fmt::format(", {}", operand({Operand::Kind::register_, r}));
    out += ";\n";

    const std::set<std::uint32_t> places = reachable(code_);
    std::set<std::uint32_t> labelled;
    const auto falls_through = [&](std::uint32_t pc) {
      const auto following = places.upper_bound(pc);
      return code_.instructions[pc].kind != Instruction::Kind::branch &&
             following != places.end() && *following == code_.instructions[pc].next;
    };
    for (const std::uint32_t pc : places) {
      if (!falls_through(pc))
        labelled.insert({code_.instructions[pc].next, code_.instructions[pc].otherwise});
    }
    for (const std::uint32_t pc : places) {
      const Instruction& i = code_.instructions[pc];
      if (labelled.contains(pc)) out += fmt::format("L{}:\n", pc);
      const bool jumps = !falls_through(pc) && i.kind != Instruction::Kind::branch;
      const std::string line =
          fmt::format("{};{}", statement(i), jumps ? fmt::format(" goto L{};", i.next) : "");
      out += fmt::format(
          "  {:<70} /* {} */\n", line,
          i.position.line != 0 ? std::to_string(i.position.line) : std::string(name(i.op)));
    }
    return out + "}\n";
  }

 private:
  [[noreturn]] static void unsupported(std::string_view what) {
    throw InputError(
        fmt::format("the lock uses {}, which the export to Promela does not cover", what));
  }

  static std::string array_name(const Variable& v) {
    std::string name = "s_" + v.name;
    std::ranges::replace(name, '.', '_');
    return name;
  }

  std::string declaration(std::size_t number) const {
    const Variable& v = code_.variables[number];
    if (!v.is_shared) return "";
    std::string initial;
    if (v.initial.kind == syntax::Expression::Kind::literal || v.is_empty()) {
      initial = literal(v.initial.value);
    } else {
      for (std::int64_t i = 0; i < cells(v); ++i) {
        const CellId cell{static_cast<std::uint64_t>(first_cell(number)) + i};
        initial += (i == 0 ? "{ " : ", ") + literal(program_.initial_value(cell));
      }
      initial += " }";
    }
    return fmt::format("int {}[{}] = {};\n", array_name(v), cells(v), initial);
  }

  static std::int64_t cells(const Variable& v) {
    std::int64_t count = 1;
    for (const Dimension& d : v.dimensions) count *= d.high < d.low ? 1 : d.high - d.low + 1;
    if (count > most_cells)
      throw InputError(
          fmt::format("`{}` has more than {} cells, too many for Promela", v.name, most_cells));
    return count;
  }

  std::string literal(Value value) const {
    if (value.kind > Value::Kind::symbol) unsupported("tuples or sets");
    if (value.kind == Value::Kind::symbol) {
      const std::size_t number = symbols_.try_emplace(value, symbols_.size()).first->second;
      return fmt::format("(NIL + {} /* {} */)", number + 1, to_string(value));
    }
    if (value == Value::nil()) return "NIL";
    if (value.number < -largest || value.number > largest) {
      throw InputError(fmt::format("{} does not fit in Promela's 32-bit integers", value.number));
    }
    return value.number < 0 ? fmt::format("({})", value.number) : to_string(value);
  }

  std::string operand(const Operand& o) const {
    if (o.kind == Operand::Kind::self) return "_pid";
    if (!o.is_register()) return literal(o.value);
    const auto named = code_.register_names.find(o.number);
    return named == code_.register_names.end() ? fmt::format("t{}", o.number)
                                               : fmt::format("{}_{}", named->second, o.number);
  }

  // An address that is a constant is that of its variable's first cell.
  std::string offset(const Operand& address) const {
    return address.is_register() ? operand(address) : "0";
  }

  std::string in_range(const std::string& value, const Domain& domain) const {
    if (!domain.tuples.empty()) unsupported("tuples or sets");
    std::string test = "false";
    if (domain.low <= domain.high) {
      test = domain.low < -largest
                 ? fmt::format("{} > NIL + 1024", value)
                 : fmt::format("{} <= {}", literal(Value::integer(domain.low)), value);
      if (domain.high <= largest)
        test += fmt::format(" && {} <= {}", value, literal(Value::integer(domain.high)));
    }
    for (const Value constant : domain.constants)
      test += fmt::format(" || {} == {}", value, literal(constant));
    return fmt::format("assert({})", test);
  }

  std::string computation(const Instruction& i) const {
    using enum Operator;
    static const std::map<Operator, std::string_view> forms = {
        // {0} is the result.
        {equal, "{0} = ({1} == {2})"},
        {unequal, "{0} = ({1} != {2})"},
        {less, "{0} = ({1} < {2})"},
        {at_most, "{0} = ({1} <= {2})"},
        {greater, "{0} = ({1} > {2})"},
        {at_least, "{0} = ({1} >= {2})"},
        {add, "{0} = {1} + {2}"},
        {subtract, "{0} = {1} - {2}"},
        {multiply, "{0} = {1} * {2}"},
        {divide, "{0} = DIV({1}, {2})"},
        {modulo, "{0} = MOD({1}, {2})"},
        {power, "power({0}, {1}, {2})"},
        {min, "{0} = ({1} < {2} -> {1} : {2})"},
        {max, "{0} = ({1} > {2} -> {1} : {2})"},
        {negate, "{0} = 0 - {1}"},
        {ceil_log2, "bit_length({0}, {1} - 1)"},
        {floor_log2, "bit_length({0}, {1} / 2)"}};
    if (!forms.contains(i.operation)) unsupported("tuples, sets, ceil_log or floor_sqrt");
    return fmt::format(fmt::runtime(forms.at(i.operation)), operand(i.result), operand(i.a),
                       operand(i.b));
  }

  std::string step(const Instruction& i) const {
    if (i.op == Op::enter)
      return fmt::format("atomic {{ inside++; assert(inside <= {}) }}", code_.admits);
    if (i.op == Op::exit) return "inside--";
    if (i.op == Op::flip)
      return fmt::format("if :: {0} = false :: {0} = true fi", operand(i.result));
    if (i.op == Op::rem && code_.one_time) return "end: false";
    if (!has_cell(i.op)) return "skip";
    if (i.op == Op::fetch_phi) unsupported("fetch_phi");

    const Variable& v = code_.variables[i.variable];
    const std::string cell = fmt::format("{}[{}]", array_name(v), offset(i.a));
    if (i.op == Op::read) return fmt::format("{} = {}", operand(i.result), cell);
    if (i.op == Op::write) return fmt::format("{} = {}", cell, operand(i.b));
    std::string stored = operand(i.b);
    if (i.op == Op::fetch_add) stored = fmt::format("acc + {}", stored);
    if (is_comparison(i.op)) stored = fmt::format("(acc == {} -> {} : acc)", operand(i.c), stored);
    return fmt::format("atomic {{ acc = {0}; {0} = {1}; {2}; {3} = acc; acc = 0 }}", cell, stored,
                       in_range(cell, v.domain), operand(i.result));
  }

  std::string statement(const Instruction& i) const {
    switch (i.kind) {
      case Instruction::Kind::move: return fmt::format("{} = {}", operand(i.result), operand(i.a));
      case Instruction::Kind::compute: return computation(i);
      case Instruction::Kind::check:
        return in_range(operand(i.a), code_.variables[i.variable].domain);
      case Instruction::Kind::step: return step(i);
      case Instruction::Kind::fail: return "assert(false)";
      case Instruction::Kind::load:
      case Instruction::Kind::store: unsupported("private arrays");
      case Instruction::Kind::branch:
        return fmt::format("if :: {} -> goto L{} :: else -> goto L{} fi", operand(i.a), i.next,
                           i.otherwise);
      case Instruction::Kind::index: {
        const Dimension& d = code_.variables[i.variable].dimensions[i.dimension];
        std::string place = operand(i.b);
        if (d.low != 0) place = fmt::format("({} - {})", place, literal(Value::integer(d.low)));
        if (d.stride != 1) place += fmt::format(" * {}", d.stride);
        if (i.a.is_register()) place = fmt::format("{} + {}", operand(i.a), place);
        return fmt::format("{}; {} = {}", in_range(operand(i.b), {d.low, d.high}),
                           operand(i.result), place);
      }
      default: return "skip";
    }
  }

  const Program& program_;
  const Code& code_;
  mutable std::map<Value, std::size_t> symbols_;
};

}  // namespace

std::string to_promela(const Program& program) {
  if (program.n() > 255) throw InputError("SPIN takes at most 255 processes");
  return Model(program).text();
}

}  // namespace adversary
