#include "lib/experiments/rank.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "algorithms/catalogue.h"
#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/syntax/parse.h"
#include "lib/machine/process.h"

namespace adversary {
namespace {

// Compiles a lock that only invokes the primitive, in the way that the kim-g locks do.
ProgramPtr invoker_of(const Source& module, const Configuration& configuration) {
  std::vector<std::string> settings;
  settings.reserve(configuration.params.size());
  for (const auto& [name, value] : configuration.params) {
    const bool is_named = value.kind == Value::Kind::symbol;
    settings.push_back(
        fmt::format("{} = {}", name, is_named ? "Names." + to_string(value) : to_string(value)));
  }
  const std::string text = fmt::format(
      "algorithm invoker\nimport the-module as Names\nimport the-module{} as Primitive\n"
      "shared V: Primitive.Vartype = Primitive.BOTTOM\nprivate counter = 0\n"
      "entry {{ fetch_phi(V, Primitive.phi, Primitive.alpha(counter)); counter := "
      "Primitive.next(counter) }}\nexit {{ }}\n",
      settings.empty() ? "" : '(' + joined(settings) + ')');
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

class RankSearch {
 public:
  RankSearch(const Program& program, const Budget& budget) : program_(program), budget_(budget) {}

  // Searches breadth first, with one level per invocation. Conditions (i) and (ii) of the
  // definition compare two invocations, so a node remembers just one earlier invocation, the marked
  // one, and the search tries every choice of it.
  Rank run(std::uint32_t up_to) && {
    for (std::uint32_t p = 0; p < program_.n(); ++p)
      inputs_.push_back(inputs_of(ProcessId{p}, up_to));
    bottom_ = program_.initial_value(inputs_[0].steps[0].cell);
    nodes_.push_back({.key = {bottom_, std::vector(program_.n(), not_begun)}});
    Rank result{.rank = up_to};
    std::size_t begin = 0;
    for (std::uint32_t count = 1; count <= up_to && result.condition == 0; ++count) {
      seen_.clear();
      for (const std::size_t end = nodes_.size(); begin < end; ++begin)
        expand(begin, count, result);
    }
    return result;
  }

 private:
  static constexpr std::uint32_t not_begun = UINT32_MAX;

  // The sequence of one process's inputs, until it repeats or is long enough for the search.
  struct Inputs {
    std::vector<Step> steps;
    std::size_t starts = 0;      // The process may start at any index below this (Kim's a_p).
    std::size_t after_last = 0;  // The sequence continues at this index after its end.
  };
  struct Key {
    Value value;
    std::vector<std::uint32_t> next_inputs;
    std::optional<ProcessId> marked;
    Value marked_value;
    bool is_marked_latest = false;  // The marked invocation is the latest of its process.

    bool operator==(const Key&) const = default;
    template <typename H>
    friend H AbslHashValue(H hash, const Key& key) {
      return H::combine(std::move(hash), key.value, key.next_inputs, key.marked, key.marked_value,
                        key.is_marked_latest);
    }
  };
  struct Node {
    Key key;
    std::size_t parent = 0;
    Rank::Invocation last;
  };

  Inputs inputs_of(ProcessId p, std::uint32_t up_to) const {
    constexpr std::size_t most_starts = 8;
    Inputs inputs;
    std::vector<ProcessState> states;
    for (ProcessState state = initial_state(program_, p); states.size() < most_starts + up_to;) {
      const Step step = poised(program_, p, state);
      if (step.op == Op::fault) {
        const Fault fault = fault_of(program_, state);
        throw InputError(program_.diagnostic(fault.position, fault.message));
      }
      if (step.op == Op::fetch_phi) {
        inputs.after_last = std::ranges::find(states, state) - states.begin();
        if (inputs.after_last < states.size()) break;
        states.push_back(state);
        inputs.steps.push_back(step);
      } else if (!is_transition(step.op)) {
        throw InputError("the inputs of a primitive are fixed, so `alpha` and `next` take no step");
      }
      advance(program_, p, state,
              step.op == Op::fetch_phi ? program_.initial_value(step.cell) : Value::nil());
    }
    inputs.starts = std::min(states.size(), most_starts);
    return inputs;
  }

  void expand(std::size_t node, std::uint32_t count, Rank& result) {
    budget_.throw_if_halted();
    for (std::uint32_t p = 0; p < program_.n(); ++p) {
      const std::uint32_t next = nodes_[node].key.next_inputs[p];
      const bool is_first = next == not_begun;
      for (std::size_t at = is_first ? 0 : next; at < (is_first ? inputs_[p].starts : next + 1);
           ++at)
        invoke(node, ProcessId{p}, at, count, result);
    }
  }

  void invoke(std::size_t node, ProcessId p, std::size_t at, std::uint32_t count, Rank& result) {
    const Inputs& inputs = inputs_[index(p)];
    Key key = nodes_[node].key;
    const std::optional<Value> written = stored_by(program_, inputs.steps[at], key.value);
    if (!written)
      throw InputError(fmt::format("phi({}, {}) has no value in Vartype", to_string(key.value),
                                   to_string(inputs.steps[at].operand)));
    const Rank::Invocation invocation{p, inputs.steps[at].operand, key.value, *written};

    const bool repeats =
        key.marked && key.marked_value == *written && (key.marked != p || key.is_marked_latest);
    const int condition = count > 1 && key.value == bottom_ ? 3
                          : !repeats                        ? 0
                          : key.marked != p                 ? 1
                                                            : 2;
    const std::uint32_t rank = condition == 3 ? count - 1 : count;
    if (condition != 0 && (result.condition == 0 || rank < result.rank)) {
      result = {.rank = rank, .condition = condition, .interleaving = {invocation}};
      for (std::size_t back = node; back != 0; back = nodes_[back].parent)
        result.interleaving.insert(result.interleaving.begin(), nodes_[back].last);
    }

    key.value = *written;
    key.next_inputs[index(p)] = at + 1 < inputs.steps.size() ? at + 1 : inputs.after_last;
    key.is_marked_latest = key.is_marked_latest && key.marked != p;
    if (seen_.insert(key).second) nodes_.push_back({key, node, invocation});
    if (key.marked) return;
    key = {key.value, key.next_inputs, p, *written, true};
    if (seen_.insert(key).second) nodes_.push_back({key, node, invocation});
  }

  const Program& program_;
  const Budget& budget_;
  Value bottom_;
  std::vector<Inputs> inputs_;
  std::deque<Node> nodes_;
  absl::flat_hash_set<Key> seen_;  // Holds the keys of the current level only.
};

}  // namespace

Rank rank_of(const Source& source, const Configuration& configuration, std::uint32_t up_to,
             const Budget& budget) {
  const std::string name = syntax::parse(source).name;
  Rank rank = RankSearch(*invoker_of(source, configuration), budget).run(up_to);
  rank.name = name;
  return rank;
}

}  // namespace adversary
