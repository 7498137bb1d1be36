#include "lib/machine/process.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/language/code.h"
#include "lib/language/constants.h"

namespace adversary {
namespace {

// A faulted state has this bit in its pc. It keeps the failing instruction's two operands, or none
// if the local work did not end.
constexpr std::uint32_t faulted = 1U << 31;
constexpr std::uint32_t max_local_instructions = 1U << 26;

using Kind = Instruction::Kind;

const Instruction& instruction_at(const Program& program, const ProcessState& state) {
  return program.code().instructions[state.pc & ~faulted];
}

Value* registers(const Code& code) {
  thread_local std::vector<Value> file;
  if (file.size() < code.registers) file.resize(code.registers);
  return file.data();
}

// Does the local work from `pc` up to the next step.
void run_locally(const Code& code, ProcessId p, std::uint32_t pc, Value* file,
                 ProcessState& state) {
  const auto get = [&](const Operand& operand) {
    if (operand.is_register()) return file[operand.number];
    return operand.kind == Operand::Kind::self ? Value::integer(index(p)) : operand.value;
  };
  for (std::uint32_t budget = max_local_instructions; budget > 0; --budget) {
    const Instruction& i = code.instructions[pc];
    const Value a = get(i.a);
    const Value b = get(i.b);
    std::uint32_t next = i.next;
    bool defined = true;
    switch (i.kind) {
      case Kind::step:
        state.pc = pc;
        state.live.resize(i.live.size());
        for (std::size_t slot = 0; slot < i.live.size(); ++slot)
          state.live[slot] = file[i.live[slot]];
        return;
      case Kind::jump: break;
      case Kind::move: file[i.result.number] = a; break;
      case Kind::check: defined = code.variables[i.variable].domain.contains(a); break;
      case Kind::branch:
        defined = a.kind == Value::Kind::boolean;
        if (a.number == 0) next = i.otherwise;
        break;
      case Kind::compute: {
        const std::optional<Value> result = apply(i.operation, a, b);
        defined = result.has_value();
        if (defined) file[i.result.number] = *result;
        break;
      }
      case Kind::index: {
        const Dimension& d = code.variables[i.variable].dimensions[i.dimension];
        defined = b.kind == Value::Kind::integer && d.low <= b.number && b.number <= d.high;
        if (defined)
          file[i.result.number] = Value::integer(a.number + (b.number - d.low) * d.stride);
        break;
      }
    }
    if (!defined) {
      state = {pc | faulted, {a, b}};
      return;
    }
    pc = next;
  }
  state.pc = pc | faulted;
  state.live.clear();
}

// What the step would store, legal or not; nothing if it stores nothing or overflows.
std::optional<Value> candidate(const Step& step, Value old) {
  if (step.op == Op::fetch_add) return apply(Operator::add, old, step.operand);
  if (step.op == Op::write || step.op == Op::commit || step.op == Op::swap) return step.operand;
  if (is_comparison(step.op) && old == step.expected && old != step.operand) return step.operand;
  return std::nullopt;
}

std::string outside_type(const SharedVariable& variable, Value value) {
  return fmt::format("the value {} is outside {}, the type of `{}`", to_string(value),
                     to_string(variable.domain), variable.name);
}

std::string fault_message(const Code& code, const Instruction& i, const ProcessState& state) {
  if (state.live.empty()) {
    return fmt::format("a local loop takes no step in {} instructions", max_local_instructions);
  }
  const Value a = state.live[0];
  const Value b = state.live[1];
  if (i.kind == Kind::compute) return why_undefined(i.operation, a, b);
  if (i.kind == Kind::branch) return fmt::format("expected true or false, found {}", to_string(a));
  if (i.kind == Kind::check) return outside_type(code.variables[i.variable], a);
  if (i.kind == Kind::index) {
    const SharedVariable& variable = code.variables[i.variable];
    const Dimension& d = variable.dimensions[i.dimension];
    return fmt::format("the index {} is outside {}..{} of `{}`", to_string(b), d.low, d.high,
                       variable.name);
  }
  const std::optional<Value> stored = i.op == Op::fetch_add ? apply(Operator::add, a, b) : b;
  return stored ? outside_type(code.variables[i.variable], *stored)
                : why_undefined(Operator::add, a, b);
}

}  // namespace

ProcessState initial_state(const Program& program, ProcessId p) {
  ProcessState state;
  run_locally(program.code(), p, 0, registers(program.code()), state);
  return state;
}

Step poised(const Program& program, ProcessId p, const ProcessState& state) {
  const Instruction& i = instruction_at(program, state);
  if ((state.pc & faulted) != 0) return {Op::fault, i.position.line};
  const auto get = [&](const Operand& operand) {
    if (operand.kind == Operand::Kind::constant) return operand.value;
    if (operand.kind == Operand::Kind::self) return Value::integer(index(p));
    return state.live[std::find(i.live.begin(), i.live.end(), operand.number) - i.live.begin()];
  };
  return {i.op, i.position.line, static_cast<CellId>(get(i.a).number), get(i.b), get(i.c)};
}

std::optional<Value> stored_by(const Program& program, const Step& step, Value old) {
  const std::optional<Value> value = candidate(step, old);
  return value && program.domain(step.cell).contains(*value) ? value : std::nullopt;
}

void advance(const Program& program, ProcessId p, ProcessState& state, Value result) {
  const Instruction& i = instruction_at(program, state);
  if (i.op == Op::cas || i.op == Op::fetch_add) {  // Only now is it known what they store.
    const Step step = poised(program, p, state);
    if ((i.op == Op::fetch_add || candidate(step, result)) && !stored_by(program, step, result)) {
      state = {state.pc | faulted, {result, step.operand}};
      return;
    }
  }
  Value* file = registers(program.code());
  for (std::size_t slot = 0; slot < i.live.size(); ++slot) file[i.live[slot]] = state.live[slot];
  if (i.result.is_register()) file[i.result.number] = result;
  run_locally(program.code(), p, i.next, file, state);
}

Section section(const Program& program, const ProcessState& state) {
  return instruction_at(program, state).section;
}

Fault fault_of(const Program& program, ProcessId /*p*/, const ProcessState& state) {
  const Instruction& i = instruction_at(program, state);
  return {i.position, fault_message(program.code(), i, state)};
}

}  // namespace adversary
