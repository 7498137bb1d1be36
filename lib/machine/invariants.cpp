#include "lib/machine/invariants.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/language/code.h"
#include "lib/language/compound.h"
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

// Records the values that an invariant reads. Only the last iteration of each outer `forall` is
// kept, because that is the one that failed.
class Readings {
 public:
  Readings(const Program& watched, const Invariant& invariant) : watched_(watched) {
    const std::vector<Instruction>& code = watched.code().instructions;
    for (const auto& [name, r] : invariant.binders) {
      std::uint32_t pc = invariant.start;
      while (!code[pc].result.is_register() || code[pc].result.number != r) ++pc;
      binders_.push_back({r, pc});
    }
  }

  // `target` is the cell or the process that was read, and `file` holds the registers.
  void note(std::uint32_t pc, Value target, Value seen, const Value* file) {
    for (Binder& binder : binders_) {
      const Value now = file[binder.reg + 1];
      if (pc < binder.first_pc || std::exchange(binder.value, now) == now) continue;
      std::erase_if(all_, [&](const Reading& reading) { return reading.pc >= binder.first_pc; });
    }
    if (all_.size() < most_kept) all_.push_back({pc, target, seen});
  }

  std::vector<std::string> in_words() const {
    std::vector<std::string> words;
    for (const auto& [pc, target, seen] : all_) {
      const auto look = watched_.code().look_wordings.find(pc);
      const std::string text =
          look == watched_.code().look_wordings.end()
              ? fmt::format("{} = {}", watched_.cell_name(static_cast<CellId>(target.number)),
                            to_string(seen))
              : fmt::format("p{}{} = {}", target.number, look->second.text,
                            look->second.array ? array_in_words(*look->second.array, seen)
                                               : to_string(seen));
      if (std::ranges::count(words, text) == 0) words.push_back(text);
    }
    return words;
  }

 private:
  static constexpr std::size_t most_kept = 4096;

  struct Binder {
    std::uint32_t reg = 0;
    std::uint32_t first_pc = 0;  // The code from here on is inside its `forall`.
    std::optional<Value> value;
  };
  struct Reading {
    std::uint32_t pc = 0;
    Value target;
    Value seen;
  };

  std::string array_in_words(std::uint32_t variable, Value array) const {
    constexpr std::uint64_t most_shown = 16;
    const Variable& shape = watched_.code().variables[variable];
    std::vector<std::string> entries;
    try {
      for (std::uint64_t i = 0; i < std::min(shape.cells(), most_shown); ++i) {
        const std::optional<Value> entry = entry_at(array, i);
        const CellId cell{static_cast<std::uint64_t>(first_cell(variable)) + i};
        entries.push_back(to_string(entry ? *entry : shape.initial_value(cell)));
      }
    } catch (const SourceError&) {  // An entry that is never used need not have an initial value.
    }
    if (entries.size() < shape.cells()) entries.emplace_back("...");
    return '[' + joined(entries) + ']';
  }

  const Program& watched_;
  std::vector<Binder> binders_;
  std::vector<Reading> all_;
};

std::optional<Breach> evaluate(const Program& watched, const Invariant& invariant,
                               const StateView& view, Readings* readings) {
  // This cannot share register_file(), because the first look at a process runs its local work.
  static thread_local Value file[max_registers + 2];
  const Code& code = watched.code();
  const auto has_no_value = [&](Position position, const std::string& why) {
    return Breach{true, {position, fmt::format("{} has no value: {}", title_of(invariant), why)}};
  };
  std::uint32_t pc = invariant.start;
  for (std::uint32_t looks = 0; looks < max_local_instructions; ++looks) {
    const StopPoint stop = run_locally(watched, pc, file);
    const Instruction& i = code.instructions[stop.pc];
    const auto value_of = [&](const Operand& o) {
      return o.is_register() ? file[o.number + 1] : o.value;
    };
    const Value a = value_of(i.a);
    if (stop.reason == StopPoint::Reason::give) {
      if (a.number != 0) return std::nullopt;
      return Breach{true, {invariant.position, failure_of(invariant, file)}};
    }
    if (stop.reason != StopPoint::Reason::step)
      return has_no_value(i.position, why_undefined(code, i, a, value_of(i.b)));
    if (i.op == Op::look && (!a.is_integer() || a.number < 0 || a.number >= watched.n()))
      return has_no_value(i.position, fmt::format("{} is no process", to_string(a)));
    const Value seen = i.op == Op::look
                           ? view.ask(static_cast<ProcessId>(a.number), i.c.value.number)
                           : view.cell(static_cast<CellId>(a.number));
    if (readings != nullptr) readings->note(stop.pc, a, seen, file);
    file[code.bytecode.words[stop.pc].result] = seen;
    pc = i.next;
  }
  throw CutShort(watched.diagnostic(
      invariant.position,
      fmt::format("{} looks at more than {} things", title_of(invariant), max_local_instructions),
      "this is a limit of adversary; guard it, as in `N <= 8 => ...`"));
}

}  // namespace

std::string readings_in_words(const Breach& breach) {
  constexpr std::size_t most_shown = 12;
  std::vector<std::string> words = breach.readings;
  if (words.empty()) return "";
  if (words.size() > most_shown) {  // The last values are the ones that decided the result.
    const std::size_t left_out = words.size() - most_shown;
    words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(left_out));
    words.insert(words.begin(),
                 fmt::format("{} other value{}", left_out, left_out == 1 ? "" : "s"));
  }
  const std::string last = words.back();
  words.pop_back();
  return fmt::format("{} read {}{}{}.", breach.is_invariant ? "It" : "The ghost code",
                     joined(words), words.empty() ? "" : " and ", last);
}

std::size_t invariant_count(const Program& watched) { return watched.code().invariants.size(); }

Value answer_to(const Program& watched, std::uint32_t question, ProcessId p,
                const ProcessState& state) {
  return state.is_faulted()
             ? Value::nil()
             : value_in(watched, p, state, watched.code().answers[question][state.pc]);
}

std::optional<Breach> test_invariant(const Program& watched, std::size_t number,
                                     const StateView& view) {
  const Invariant& invariant = watched.code().invariants[number];
  if (!evaluate(watched, invariant, view, nullptr)) return std::nullopt;
  // An invariant nearly always holds, so only a second run notes what it reads.
  Readings readings(watched, invariant);
  std::optional<Breach> breach = evaluate(watched, invariant, view, &readings);
  breach->readings = readings.in_words();
  return breach;
}

}  // namespace adversary
