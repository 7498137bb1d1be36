#include "lib/machine/invariants.h"

#include <fmt/core.h>

#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/language/code.h"
#include "lib/machine/local_work.h"

namespace adversary {
namespace {

std::string title_of(const Invariant& invariant) {
  return invariant.name.empty() ? "the invariant" : "the invariant " + invariant.name;
}

std::string failure_of(const Invariant& invariant, const Value* file) {
  std::vector<std::string> bound;
  for (const auto& [name, r] : invariant.binders) {
    if (file[r + 1].is_integer()) bound.push_back(fmt::format("{} = {}", name, file[r + 1].number));
  }
  return fmt::format("{} is false{}{}", title_of(invariant), bound.empty() ? "" : " for ",
                     joined(bound));
}

}  // namespace

std::size_t invariant_count(const Program& watched) { return watched.code().invariants.size(); }

Value answer_to(const Program& watched, std::uint32_t question, ProcessId p,
                const ProcessState& state) {
  return state.is_faulted()
             ? Value::nil()
             : value_in(watched, p, state, watched.code().answers[question][state.pc]);
}

std::optional<Breach> test_invariant(const Program& watched, std::size_t number,
                                     const Viewpoint& view) {
  // Not register_file(): to look at a process for the first time is to run its local work.
  static thread_local Value file[max_registers + 2];
  const Code& code = watched.code();
  const Invariant& invariant = code.invariants[number];
  const auto has_no_value = [&](Position position, const std::string& why) {
    return Breach{true, {position, fmt::format("{} has no value: {}", title_of(invariant), why)}};
  };
  std::uint32_t pc = invariant.start;
  for (std::uint32_t looks = 0; looks < max_local_instructions; ++looks) {
    const Halted halted = run_locally(watched, pc, file);
    const Instruction& i = code.instructions[halted.pc];
    const auto value_of = [&](const Operand& o) {
      return o.is_register() ? file[o.number + 1] : o.value;
    };
    const Value a = value_of(i.a);
    if (halted.reason == Halted::Reason::give) {
      if (a.number != 0) return std::nullopt;
      return Breach{true, {invariant.position, failure_of(invariant, file)}};
    }
    if (halted.reason != Halted::Reason::step)
      return has_no_value(i.position, why_undefined(code, i, a, value_of(i.b)));
    if (i.op == Op::look && (!a.is_integer() || a.number < 0 || a.number >= watched.n()))
      return has_no_value(i.position, fmt::format("{} is no process", to_string(a)));
    file[code.bytecode.words[halted.pc].result] =
        i.op == Op::look ? view.ask(static_cast<ProcessId>(a.number), i.c.value.number)
                         : view.cell(static_cast<CellId>(a.number));
    pc = i.next;
  }
  throw CutShort(watched.diagnostic(
      invariant.position,
      fmt::format("{} looks at more than {} things", title_of(invariant), max_local_instructions),
      "this is a limit of adversary; guard it, as in `N <= 8 => ...`"));
}

}  // namespace adversary
