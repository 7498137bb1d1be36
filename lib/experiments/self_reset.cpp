#include "lib/experiments/self_reset.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "lib/base/errors.h"
#include "lib/language/syntax/parse.h"

namespace adversary {
namespace {

// A type may be unbounded, so each of the two searches gives up after this many invocations.
constexpr std::size_t most_invocations_tried = 1 << 18;

// Lets any input come at any time, which covers every interleaving and needs no state for each
// process. Returns true only if BOTTOM is not written even then.
bool never_writes_bottom(const Invoker& invoker, const Budget& budget) {
  absl::flat_hash_set<Value> inputs;
  std::vector<Step> steps;
  for (const InputSequence& sequence : invoker.inputs) {
    if (!sequence.repeats) return false;
    for (const Step& step : sequence.steps) {
      if (inputs.insert(step.operand).second) steps.push_back(step);
    }
  }
  absl::flat_hash_set<Value> seen;
  for (std::vector<Value> open = {invoker.bottom}; !open.empty();) {
    budget.throw_if_halted();
    if (seen.size() * steps.size() > most_invocations_tried) return false;
    const Value value = open.back();
    open.pop_back();
    for (const Step& step : steps) {
      const std::optional<Value> written = stored_by(*invoker.program, step, value);
      if (!written || written == invoker.bottom) return false;
      if (seen.insert(*written).second) open.push_back(*written);
    }
  }
  return true;
}

// Searches the interleavings breadth first for one in which BOTTOM is returned a second time.
class ReturnSearch {
 public:
  explicit ReturnSearch(const Invoker& invoker) : invoker_(invoker) {}

  SelfReset run(const Budget& budget) && {
    nodes_.push_back({.key = {invoker_.bottom, std::vector(invoker_.inputs.size(), not_begun)}});
    for (std::size_t node = 0; node < nodes_.size() && result_.condition == 0; ++node) {
      budget.throw_if_halted();
      if (tried_ > most_invocations_tried)
        return {.why_unknown = "the first condition needs too large a search"};
      for (std::uint32_t p = 0; p < invoker_.inputs.size(); ++p) expand(node, p);
    }
    if (result_.condition != 0 || result_.why_unknown.empty())
      result_.holds = result_.condition == 0;
    return std::move(result_);
  }

 private:
  static constexpr std::size_t not_begun = SIZE_MAX;

  // This is the variable's value, and the index of each process's next input.
  using Key = std::pair<Value, std::vector<std::size_t>>;
  struct Node {
    Key key;
    std::size_t parent = 0;
    Invocation last;
  };

  void expand(std::size_t node, std::uint32_t p) {
    const InputSequence& inputs = invoker_.inputs[p];
    const std::size_t next = nodes_[node].key.second[p];
    if (next == not_begun) {
      for (std::size_t at = 0; at < inputs.starts; ++at) invoke(node, p, at);
    } else if (next < inputs.steps.size()) {
      invoke(node, p, next);
    } else {
      result_.why_unknown = "its inputs do not repeat, so only some of them were tried";
    }
  }

  void invoke(std::size_t node, std::uint32_t p, std::size_t at) {
    if (result_.condition != 0) return;
    ++tried_;
    const InputSequence& inputs = invoker_.inputs[p];
    const Step& step = inputs.steps[at];
    Key key = nodes_[node].key;
    const std::optional<Value> written = stored_by(*invoker_.program, step, key.first);
    if (!written) {
      result_.why_unknown = fmt::format("phi({}, {}) has no value in Vartype", to_string(key.first),
                                        to_string(step.operand));
      return;
    }
    const Invocation invocation{ProcessId{p}, step.operand, key.first, *written};
    if (node != 0 && key.first == invoker_.bottom) {
      result_ = {.condition = 1, .interleaving = {invocation}};
      for (; node != 0; node = nodes_[node].parent)
        result_.interleaving.push_back(nodes_[node].last);
      std::ranges::reverse(result_.interleaving);
      return;
    }
    key.first = *written;
    key.second[p] = inputs.repeats ? inputs.after(at) : at + 1;
    if (seen_.insert(key).second) nodes_.push_back({key, node, invocation});
  }

  const Invoker& invoker_;
  std::deque<Node> nodes_;
  absl::flat_hash_set<Key> seen_;
  std::size_t tried_ = 0;
  SelfReset result_;
};

// The invoker's inputs alternate between an `alpha` and its `beta`.
SelfReset judge_resets(const Invoker& invoker) {
  for (std::uint32_t p = 0; p < invoker.inputs.size(); ++p) {
    const std::vector<Step>& steps = invoker.inputs[p].steps;
    for (std::size_t at = 0; at + 1 < steps.size(); at += 2) {
      std::vector<Invocation> both;
      Value value = invoker.bottom;
      for (const Step& step : {steps[at], steps[at + 1]}) {
        // invoker_of() has taken these two steps, and neither faulted.
        const Value written = stored_by(*invoker.program, step, value).value_or(value);
        both.push_back({ProcessId{p}, step.operand, std::exchange(value, written), written});
      }
      if (value != invoker.bottom) return {.holds = false, .condition = 2, .interleaving = both};
    }
  }
  if (std::ranges::all_of(invoker.inputs, &InputSequence::repeats)) return {.holds = true};
  return {.why_unknown = "its inputs do not repeat, so only some of them were tried"};
}

SelfReset second_condition(const Source& module, const Configuration& configuration,
                           std::uint32_t up_to) {
  const std::vector<syntax::Routine> routines = syntax::parse(module).routines;
  const auto beta = std::ranges::find(routines, "beta", &syntax::Routine::name);
  if (beta == routines.end())
    return {.why_unknown = "the module has no `beta`, the input that takes an invocation back"};
  try {
    return judge_resets(invoker_of(
        module, configuration,
        {"alpha(counter)", beta->parameters.empty() ? "beta()" : "beta(counter)"}, up_to));
  } catch (const InputError&) {  // The rank does not depend on `beta`, so it is still reported.
    return {.why_unknown = "neither `beta()` nor `beta(counter)` gives an input that phi accepts"};
  }
}

}  // namespace

SelfReset self_reset_of(const Source& module, const Configuration& configuration,
                        std::uint32_t up_to, const Budget& budget) {
  const Invoker invoker = invoker_of(module, configuration, {"alpha(counter)"}, up_to);
  SelfReset first = never_writes_bottom(invoker, budget) ? SelfReset{.holds = true}
                                                         : ReturnSearch(invoker).run(budget);
  if (first.condition != 0) return first;
  SelfReset second = second_condition(module, configuration, up_to);
  return first.holds || second.condition != 0 ? second : first;
}

}  // namespace adversary
