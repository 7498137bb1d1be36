#include "lib/experiments/invoker.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/language/compiler/compile.h"

namespace adversary {
namespace {

constexpr std::size_t most_starts = 8;

// Compiles a lock that only invokes the primitive, in the way that the kim-g locks do.
ProgramPtr compile_invoker(const Source& module, const Configuration& configuration,
                           const std::vector<std::string>& calls) {
  std::vector<std::string> settings;
  settings.reserve(configuration.params.size());
  for (const auto& [name, value] : configuration.params) {
    const bool is_named = value.kind == Value::Kind::symbol;
    settings.push_back(
        fmt::format("{} = {}", name, is_named ? "Names." + to_string(value) : to_string(value)));
  }
  std::string invocations;
  for (const std::string& call : calls)
    invocations += fmt::format("fetch_phi(V, Primitive.phi, Primitive.{}); ", call);
  const std::string text = fmt::format(
      "algorithm invoker\nimport the-module as Names\nimport the-module{} as Primitive\n"
      "shared V: Primitive.Vartype = Primitive.BOTTOM\nprivate counter = 0\n"
      "entry {{ {}counter := Primitive.next(counter) }}\nexit {{ }}\n",
      settings.empty() ? "" : '(' + joined(settings) + ')', invocations);
  const auto load = [&](const std::string& key) {
    return key == "the-module" ? std::optional(module.text) : module.load(key);
  };
  try {
    return compile({"(the test of a rank)", text, load}, {.n = configuration.n});
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}\n{} needs Vartype, BOTTOM, phi, alpha and next; see `adversary show primitive`",
        error.what(), module.name));
  }
}

// In each passage the first invocation finds BOTTOM, and each other one what the one before wrote.
InputSequence inputs_of(const Program& program, ProcessId p, std::size_t most) {
  InputSequence inputs;
  std::optional<Value> written;
  std::vector<ProcessState> states;
  for (ProcessState state = initial_state(program, p); states.size() < most;) {
    const Step step = poised(program, p, state);
    if (step.op == Op::fault) {
      const Fault fault = fault_of(program, state);
      throw InputError(program.diagnostic(fault.position, fault.message));
    }
    Value result;
    if (step.op == Op::fetch_phi) {
      inputs.after_last = std::ranges::find(states, state) - states.begin();
      inputs.repeats = inputs.after_last < states.size();
      if (inputs.repeats) break;
      states.push_back(state);
      inputs.steps.push_back(step);
      result = written.value_or(program.initial_value(step.cell));
      written = stored_by(program, step, result);
    } else if (is_transition(step.op)) {
      written.reset();
    } else {
      throw InputError("the inputs of a primitive are fixed, so `alpha` and `next` take no step");
    }
    advance(program, p, state, result);
  }
  inputs.starts = std::min(states.size(), most_starts);
  return inputs;
}

}  // namespace

Invoker invoker_of(const Source& module, const Configuration& configuration,
                   const std::vector<std::string>& calls, std::uint32_t rounds) {
  Invoker invoker{compile_invoker(module, configuration, calls)};
  const Program& program = *invoker.program;
  for (std::uint32_t p = 0; p < program.n(); ++p)
    invoker.inputs.push_back(
        inputs_of(program, ProcessId{p}, (most_starts + rounds) * calls.size()));
  invoker.bottom = program.initial_value(invoker.inputs[0].steps[0].cell);
  return invoker;
}

}  // namespace adversary
