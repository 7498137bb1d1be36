#include "lib/explore/promela.h"

#include <fmt/core.h>

#include <limits>
#include <set>

#include "lib/language/code.h"

namespace adversary::explore {
namespace {

using Kind = Instruction::Kind;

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
    for (const SharedVariable& v : code_.variables) {
      out += fmt::format("int s_{}[{}] = {};\n", v.name, cells(v), literal(v.initial));
    }
    out += fmt::format("\nactive [{}] proctype process() {{\n  int acc, k", program_.n());
    for (std::uint32_t r = 0; r < code_.registers; ++r)
      out += fmt::format(", {}", operand({Operand::Kind::register_, r}));
    out += ";\n";

    const std::set<std::uint32_t> places = reachable();
    std::set<std::uint32_t> labelled;
    const auto falls_through = [&](std::uint32_t pc) {
      const auto following = places.upper_bound(pc);
      return code_.instructions[pc].kind != Kind::branch && following != places.end() &&
             *following == code_.instructions[pc].next;
    };
    for (const std::uint32_t pc : places) {
      if (!falls_through(pc))
        labelled.insert({code_.instructions[pc].next, code_.instructions[pc].otherwise});
    }
    for (const std::uint32_t pc : places) {
      const Instruction& i = code_.instructions[pc];
      if (labelled.contains(pc)) out += fmt::format("L{}:\n", pc);
      const bool jumps = !falls_through(pc) && i.kind != Kind::branch;
      const std::string line =
          fmt::format("{};{}", statement(i), jumps ? fmt::format(" goto L{};", i.next) : "");
      out += fmt::format(
          "  {:<70} /* {} */\n", line,
          i.position.line != 0 ? std::to_string(i.position.line) : std::string(name(i.op)));
    }
    return out + "}\n";
  }

 private:
  std::set<std::uint32_t> reachable() const {
    std::set<std::uint32_t> seen;
    for (std::vector<std::uint32_t> open = {0}; !open.empty();) {
      const std::uint32_t pc = open.back();
      open.pop_back();
      if (seen.insert(pc).second)
        open.insert(open.end(), {code_.instructions[pc].next, code_.instructions[pc].otherwise});
    }
    return seen;
  }

  static std::int64_t cells(const SharedVariable& v) {
    std::int64_t count = 1;
    for (const Dimension& d : v.dimensions) count *= d.high < d.low ? 1 : d.high - d.low + 1;
    if (count > most_cells)
      throw InputError(
          fmt::format("`{}` has more than {} cells, too many for Promela", v.name, most_cells));
    return count;
  }

  static std::string literal(Value value) {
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
    if (domain.low < -largest || domain.high > largest)
      return domain.has_nil ? "skip" : fmt::format("assert({} != NIL)", value);
    return fmt::format("assert({1} <= {0} && {0} <= {2}{3})", value,
                       literal(Value::integer(domain.low)), literal(Value::integer(domain.high)),
                       domain.has_nil ? fmt::format(" || {} == NIL", value) : "");
  }

  std::string computation(const Instruction& i) const {
    // In the order of Operator; {0} is the result.
    static constexpr std::string_view forms[] = {"{0} = ({1} == {2})",
                                                 "{0} = ({1} != {2})",
                                                 "{0} = ({1} < {2})",
                                                 "{0} = ({1} <= {2})",
                                                 "{0} = ({1} > {2})",
                                                 "{0} = ({1} >= {2})",
                                                 "{0} = {1} + {2}",
                                                 "{0} = {1} - {2}",
                                                 "{0} = {1} * {2}",
                                                 "{0} = DIV({1}, {2})",
                                                 "{0} = MOD({1}, {2})",
                                                 "power({0}, {1}, {2})",
                                                 "{0} = ({1} < {2} -> {1} : {2})",
                                                 "{0} = ({1} > {2} -> {1} : {2})",
                                                 "{0} = 0 - {1}",
                                                 "bit_length({0}, {1} - 1)",
                                                 "bit_length({0}, {1} / 2)"};
    return fmt::format(fmt::runtime(forms[static_cast<std::size_t>(i.operation)]),
                       operand(i.result), operand(i.a), operand(i.b));
  }

  std::string step(const Instruction& i) const {
    if (i.op == Op::enter)
      return fmt::format("atomic {{ inside++; assert(inside <= {}) }}", code_.admits);
    if (i.op == Op::exit) return "inside--";
    if (i.op == Op::flip)
      return fmt::format("if :: {0} = false :: {0} = true fi", operand(i.result));
    if (!has_cell(i.op)) return "skip";

    const SharedVariable& v = code_.variables[i.variable];
    const std::string cell = fmt::format("s_{}[{}]", v.name, offset(i.a));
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
      case Kind::move: return fmt::format("{} = {}", operand(i.result), operand(i.a));
      case Kind::compute: return computation(i);
      case Kind::check: return in_range(operand(i.a), code_.variables[i.variable].domain);
      case Kind::step: return step(i);
      case Kind::branch:
        return fmt::format("if :: {} -> goto L{} :: else -> goto L{} fi", operand(i.a), i.next,
                           i.otherwise);
      case Kind::index: {
        const Dimension& d = code_.variables[i.variable].dimensions[i.dimension];
        std::string place = operand(i.b);
        if (d.low != 0) place = fmt::format("({} - {})", place, literal(Value::integer(d.low)));
        if (d.stride != 1) place += fmt::format(" * {}", d.stride);
        if (i.a.is_register()) place = fmt::format("{} + {}", operand(i.a), place);
        return fmt::format("{}; {} = {}",
                           in_range(operand(i.b), {Value::Kind::integer, d.low, d.high}),
                           operand(i.result), place);
      }
      default: return "skip";
    }
  }

  const Program& program_;
  const Code& code_;
};

}  // namespace

std::string to_promela(const Program& program) {
  if (program.n() > 255) throw InputError("SPIN takes at most 255 processes");
  return Model(program).text();
}

}  // namespace adversary::explore
