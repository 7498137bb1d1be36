#include "lib/language/compiler/canonical.h"

#include <algorithm>
#include <bitset>
#include <tuple>

namespace adversary {
namespace {

using Instructions = std::vector<Instruction>;
using Registers = std::bitset<max_registers>;

template <typename Redirect>
void redirect_all(Instructions& code, Redirect redirect) {
  for (std::size_t pc = code.size(); pc-- > 0;) {
    code[pc].next = redirect(code[pc].next);
    code[pc].otherwise = redirect(code[pc].otherwise);
  }
}

void thread_jumps(Instructions& code) {
  redirect_all(code, [&](std::uint32_t pc) {
    // The bound stops at a loop of jumps, which is left to fail at run time.
    for (std::size_t hops = 0; code[pc].kind == Instruction::Kind::jump && hops < code.size();
         ++hops) {
      if (code[pc].next == pc) break;
      pc = code[pc].next;
    }
    return pc;
  });
}

using Places = std::pair<std::uint32_t, std::uint32_t>;

// Whether the code from two places does the same for ever. Every pair on the way to a difference
// differs too; `different` keeps them, or a long row of equal statements would take quadratic time.
bool same_future(const Instructions& code, Places start, std::set<Places>& different) {
  const auto action = [](const Instruction& i) {
    return std::tie(i.kind, i.op, i.operation, i.section, i.past_doorway, i.result, i.a, i.b, i.c,
                    i.variable, i.dimension);
  };
  std::map<Places, Places> reached_from = {{start, start}};
  for (std::vector<Places> open = {start}; !open.empty();) {
    Places at = open.back();
    open.pop_back();
    const Instruction& x = code[at.first];
    const Instruction& y = code[at.second];
    if (action(x) != action(y) || different.contains(at)) {
      for (; at != start; at = reached_from[at]) different.insert(at);
      different.insert(start);
      return false;
    }
    for (const Places& next : {Places(x.next, y.next), Places(x.otherwise, y.otherwise)}) {
      if (next.first != next.second && reached_from.emplace(next, at).second) open.push_back(next);
    }
  }
  return true;
}

// The steps that can come right after the one at `pc`.
std::set<std::uint32_t> following_steps(const Instructions& code, std::uint32_t pc) {
  std::set<std::uint32_t> seen;
  std::set<std::uint32_t> steps;
  std::vector<std::uint32_t> open = {code[pc].next};
  while (!open.empty()) {
    const std::uint32_t at = open.back();
    open.pop_back();
    if (code[at].kind == Instruction::Kind::step) {
      steps.insert(at);
    } else if (seen.insert(at).second) {
      open.insert(open.end(), {code[at].next, code[at].otherwise});
    }
  }
  return steps;
}

// In `var x = X; while x { x := X }` the two reads are one place. Other equal code stays apart, so
// that a trace shows the line that ran.
void join_peeled_rounds(Instructions& code, std::map<std::uint32_t, std::uint32_t>& joined) {
  std::vector<std::uint32_t> place(code.size());
  std::set<Places> different;
  for (std::uint32_t pc = code.size(); pc-- > 0;) {
    place[pc] = pc;
    if (code[pc].kind != Instruction::Kind::step || !code[pc].result.is_register()) continue;
    for (const std::uint32_t again : following_steps(code, pc)) {
      if (again > pc && same_future(code, {pc, again}, different))
        joined[pc] = place[pc] = place[again];
    }
  }
  redirect_all(code, [&](std::uint32_t pc) { return place[pc]; });
}

std::vector<Registers> live_registers(const Instructions& code) {
  std::vector<Registers> live(code.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t pc = code.size(); pc-- > 0;) {
      const Instruction& i = code[pc];
      Registers before = live[i.next] | live[i.otherwise];
      if (i.result.is_register()) before.reset(i.result.number);
      for (const Operand* operand : {&i.a, &i.b, &i.c}) {
        if (operand->is_register()) before.set(operand->number);
      }
      for (const std::uint32_t r : i.shown) before.set(r);
      changed = changed || before != live[pc];
      live[pc] = before;
    }
  }
  return live;
}

std::vector<std::uint32_t> listed(const Registers& registers, std::uint32_t count) {
  std::vector<std::uint32_t> list;
  for (std::uint32_t r = 0; r < count; ++r) {
    if (registers[r]) list.push_back(r);
  }
  return list;
}

void keep_what_invariants_need(Code& code) {
  std::erase_if(code.invariants, [&](const Invariant& invariant) {
    return std::ranges::all_of(reachable(code, invariant.start), [&](std::uint32_t pc) {
      const Instruction& i = code.instructions[pc];
      return i.kind != Instruction::Kind::step && i.kind != Instruction::Kind::fail &&
             (i.kind != Instruction::Kind::give || i.a.value.number != 0);
    });
  });
  std::set<std::int64_t> asked;
  for (const Invariant& invariant : code.invariants) {
    for (const std::uint32_t pc : reachable(code, invariant.start)) {
      if (code.instructions[pc].op == Op::look) asked.insert(code.instructions[pc].c.value.number);
    }
  }
  for (const std::int64_t question : asked) {
    for (std::size_t pc = 0; pc < code.answers[question].size(); ++pc) {
      if (const Operand& answer = code.answers[question][pc]; answer.is_register())
        code.instructions[pc].shown.push_back(answer.number);
    }
  }
}

void note_outer_slots(const Code& code, Instruction& step) {
  for (std::uint32_t slot = 0; step.wait != 0 && slot < step.live.size(); ++slot) {
    const std::uint32_t r = step.live[slot];
    if (r < code.registers_before_wait[step.wait - 1] && code.register_names.contains(r))
      step.outer_slots.push_back(slot);
  }
}

// Only steps that can be reached count: a param may rule out a primitive.
void note_first_uses(Code& code) {
  for (const std::uint32_t pc : reachable(code)) {
    const Instruction& i = code.instructions[pc];
    if (i.kind == Instruction::Kind::step) code.first_use.try_emplace(i.op, i.position);
  }
}

}  // namespace

std::set<std::uint32_t> reachable(const Code& code, std::uint32_t start) {
  std::set<std::uint32_t> seen;
  for (std::vector<std::uint32_t> open = {start}; !open.empty();) {
    const std::uint32_t pc = open.back();
    open.pop_back();
    if (seen.insert(pc).second)
      open.insert(open.end(), {code.instructions[pc].next, code.instructions[pc].otherwise});
  }
  return seen;
}

std::vector<std::uint32_t> make_canonical(Code& code) {
  Instructions& instructions = code.instructions;
  thread_jumps(instructions);
  keep_what_invariants_need(code);
  if (code.invariants.empty()) join_peeled_rounds(instructions, code.joined);
  const std::vector<Registers> live = live_registers(instructions);
  for (std::size_t pc = 0; pc < instructions.size(); ++pc) {
    if (instructions[pc].kind == Instruction::Kind::step) {
      instructions[pc].live = listed(live[pc], code.registers);
      note_outer_slots(code, instructions[pc]);
    }
  }
  Registers unset = live[0];
  for (const Phi& phi : code.phis)
    unset |= Registers(live[phi.start]).reset(phi.old).reset(phi.input);
  note_first_uses(code);
  return listed(unset, code.registers);
}

}  // namespace adversary
