// Statements and sections to instructions.
#include <fmt/core.h>

#include <algorithm>

#include "lib/language/canonical.h"
#include "lib/language/constants.h"
#include "lib/language/emitter.h"

namespace adversary {
namespace {

using syntax::Declaration;
using syntax::Statement;
using Label = Emitter::Label;

class Compiler {
 public:
  Compiler(const Source& source, const Configuration& configuration)
      : source_(source),
        configuration_(configuration),
        symbols_(source, configuration.n),
        out_(source, symbols_, code_) {}

  Code compile(const syntax::Algorithm& algorithm) && {
    code_.name = algorithm.name;
    check_params(algorithm);
    for (const Declaration& d : algorithm.declarations) {
      if (d.kind != Declaration::Kind::private_) {
        symbols_.declare(d, configuration_, code_);
        continue;
      }
      variable(d.name, d.value, d.position);
      for (const Instruction& i : code_.instructions) {
        if (i.kind != Instruction::Kind::step) continue;
        refuse(source_, i.position, "a private variable cannot start from shared memory",
               "set it in the entry section");
      }
    }

    if (algorithm.admits) code_.admits = admitted(*algorithm.admits);

    const Label passage = out_.new_label();
    out_.place(passage);
    transition(Op::try_, Section::entry);
    section(algorithm.entry);
    transition(Op::enter, Section::critical);
    transition(Op::exit, Section::exit);
    section(algorithm.exit);
    transition(Op::rem, Section::remainder);
    out_.jump(passage, {});
    out_.link();

    for (const std::uint32_t unset : make_canonical(code_)) {
      refuse(source_, declared_at_.at(unset), "this variable can be used before it is set",
             "a `goto` jumps past it");
    }
    return std::move(code_);
  }

 private:
  struct Loop {
    Label again;
    Label done;
  };
  struct Target {
    Label label;
    bool placed = false;
    Position first_mention;
  };

  void check_params(const syntax::Algorithm& algorithm) const {
    std::vector<std::string> declared;
    for (const Declaration& d : algorithm.declarations) {
      if (d.kind == Declaration::Kind::param) declared.push_back(d.name);
    }
    for (const auto& [name, value] : configuration_.params) {
      if (std::find(declared.begin(), declared.end(), name) != declared.end()) continue;
      throw InputError(fmt::format("{} has no param `{}`. {}", algorithm.name, name,
                                   suggestion(name, declared)));
    }
  }

  std::uint32_t admitted(const syntax::Expression& e) const {
    const std::int64_t k =
        evaluate_integer(source_, e, [&](const auto& name) { return symbols_.constant(name); });
    if (k < 1) refuse(source_, e.position, "a lock admits at least one process");
    return std::min<std::int64_t>(k, max_processes);
  }

  void transition(Op op, Section then) {
    out_.emit({.kind = Instruction::Kind::step, .op = op});
    out_.section = then;
  }

  void section(const std::vector<Statement>& body) {
    targets_.clear();
    section_end_ = out_.new_label();
    block(body);
    out_.place(section_end_);
    for (const auto& [name, target] : targets_) {
      if (target.placed) continue;
      refuse(source_, target.first_mention, fmt::format("unknown label `{}`", name),
             "a `goto` stays within its section");
    }
  }

  void block(const std::vector<Statement>& body) {
    const std::size_t scope = symbols_.scope();
    for (const Statement& s : body) statement(s);
    symbols_.leave(scope);
  }

  Operand declared_register(const std::string& name, Position position) {
    const Operand r = out_.new_register(position);
    declared_at_[r.number] = position;
    code_.register_names[r.number] = name;
    return r;
  }

  void variable(const std::string& name, const syntax::Expression& value, Position position) {
    symbols_.add(
        {name, Symbol::Kind::variable, out_.value(value, declared_register(name, position))},
        position);
  }

  Target& target(const Statement& s) {
    return targets_.try_emplace(s.name, Target{out_.new_label(), false, s.position}).first->second;
  }

  void statement(const Statement& s) {
    using Kind = Statement::Kind;
    out_.begin_statement();
    switch (s.kind) {
      case Kind::var: variable(s.name, s.expressions[0], s.position); break;
      case Kind::assign: assignment(s.expressions[0], s.expressions[1]); break;
      case Kind::call: out_.value(s.expressions[0]); break;
      case Kind::if_: conditional(s); break;
      case Kind::while_:
      case Kind::await: conditional_loop(s); break;
      case Kind::for_up:
      case Kind::for_down: counted_loop(s); break;
      case Kind::goto_: out_.jump(target(s).label, s.position); break;
      case Kind::return_: out_.jump(section_end_, s.position); break;
      case Kind::label:
        if (target(s).placed)
          refuse(source_, s.position, fmt::format("a second label `{}`", s.name));
        target(s).placed = true;
        out_.place(target(s).label);
        break;
      case Kind::break_:
      case Kind::continue_:
        if (loops_.empty())
          refuse(source_, s.position, "this statement is outside any loop",
                 "`return` ends the section");
        out_.jump(s.kind == Kind::break_ ? loops_.back().done : loops_.back().again, s.position);
        break;
      case Kind::fence:
        if (configuration_.keep_fences)
          out_.emit({.kind = Instruction::Kind::step, .op = Op::fence, .position = s.position});
        break;
    }
  }

  void assignment(const syntax::Expression& left, const syntax::Expression& right) {
    const Symbol& symbol = symbols_.find(left);
    if (symbol.kind == Symbol::Kind::shared) {
      out_.write(left, right);
    } else if (symbol.kind != Symbol::Kind::variable) {
      refuse(source_, left.position, fmt::format("`{}` cannot be changed", left.name),
             symbol.kind == Symbol::Kind::counter ? "it counts a `for` loop; use `while`"
                                                  : "it is a constant");
    } else if (!left.operands.empty()) {
      refuse(source_, left.position, fmt::format("`{}` is not an array", left.name));
    } else {
      out_.value(right, symbol.operand);
    }
  }

  void conditional(const Statement& s) {
    const Label then = out_.new_label();
    const Label otherwise = out_.new_label();
    const Label done = out_.new_label();
    out_.condition(s.expressions[0], then, otherwise);
    out_.place(then);
    block(s.body);
    out_.jump(done, s.position);
    out_.place(otherwise);
    block(s.otherwise);
    out_.place(done);
  }

  void loop_body(const Statement& s, Loop loop) {
    loops_.push_back(loop);
    block(s.body);
    loops_.pop_back();
  }

  // `await e` is `while not e { }`.
  void conditional_loop(const Statement& s) {
    const Loop loop{out_.new_label(), out_.new_label()};
    const Label body = out_.new_label();
    const bool awaits = s.kind == Statement::Kind::await;
    out_.place(loop.again);
    out_.condition(s.expressions[0], awaits ? loop.done : body, awaits ? body : loop.done);
    out_.place(body);
    loop_body(s, loop);
    out_.jump(loop.again, s.position);
    out_.place(loop.done);
  }

  void counted_loop(const Statement& s) {
    const bool up = s.kind == Statement::Kind::for_up;
    const Operand counter = out_.integer(s.expressions[0], declared_register(s.name, s.position));
    Operand last = out_.integer(s.expressions[1]);
    if (last.is_register()) {  // The bound is evaluated once.
      const Operand kept = declared_register("last", s.position);
      out_.emit(
          {.kind = Instruction::Kind::move, .result = kept, .a = last, .position = s.position});
      last = kept;
    }
    const Operand flag = out_.new_register(s.position);
    const Loop loop{out_.new_label(), out_.new_label()};
    const auto compute = [&](const Operand& result, Operator op, const Operand& b) {
      out_.emit({.kind = Instruction::Kind::compute,
                 .operation = op,
                 .result = result,
                 .a = counter,
                 .b = b,
                 .position = s.position});
    };

    const Label body = out_.new_label();
    compute(flag, up ? Operator::at_most : Operator::at_least, last);
    out_.branch(flag, body, loop.done, s.position);
    out_.place(body);
    const std::size_t scope = symbols_.scope();
    symbols_.add({s.name, Symbol::Kind::counter, counter}, s.position);
    loop_body(s, loop);
    symbols_.leave(scope);

    // Test before counting, so that the largest integer is a bound like any other.
    const Label count = out_.new_label();
    out_.place(loop.again);
    compute(flag, Operator::unequal, last);
    out_.branch(flag, count, loop.done, s.position);
    out_.place(count);
    compute(counter, up ? Operator::add : Operator::subtract, Operand::of(Value::integer(1)));
    out_.jump(body, s.position);
    out_.place(loop.done);
  }

  const Source& source_;
  const Configuration& configuration_;
  Code code_;
  Symbols symbols_;
  Emitter out_;
  Label section_end_{};
  std::vector<Loop> loops_;
  std::map<std::string, Target> targets_;
  std::map<std::uint32_t, Position> declared_at_;
};

}  // namespace

ProgramPtr compile(Source source, Configuration configuration) {
  if (configuration.n < 1 || configuration.n > max_processes) {
    throw InputError(fmt::format("the number of processes must be from 1 to {}", max_processes));
  }
  auto code =
      std::make_shared<const Code>(Compiler(source, configuration).compile(syntax::parse(source)));
  auto program =
      std::make_shared<const Program>(std::move(source), std::move(configuration), std::move(code));
  program->check_homes();
  return program;
}

}  // namespace adversary
