#include "lib/experiments/rank.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "lib/base/errors.h"
#include "lib/language/syntax/parse.h"

namespace adversary {
namespace {

class RankSearch {
 public:
  RankSearch(const Invoker& invoker, const Budget& budget)
      : program_(*invoker.program),
        budget_(budget),
        bottom_(invoker.bottom),
        inputs_(invoker.inputs) {}

  // Searches breadth first, with one level per invocation. Conditions (i) and (ii) of the
  // definition compare two invocations, so a node remembers just one earlier invocation, the marked
  // one, and the search tries every choice of it.
  Rank run(std::uint32_t up_to) && {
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
    Invocation last;
  };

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
    const InputSequence& inputs = inputs_[index(p)];
    Key key = nodes_[node].key;
    const std::optional<Value> written = stored_by(program_, inputs.steps[at], key.value);
    if (!written)
      throw InputError(fmt::format("phi({}, {}) has no value in Vartype", to_string(key.value),
                                   to_string(inputs.steps[at].operand)));
    const Invocation invocation{p, inputs.steps[at].operand, key.value, *written};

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
    key.next_inputs[index(p)] = inputs.after(at);
    key.is_marked_latest = key.is_marked_latest && key.marked != p;
    if (seen_.insert(key).second) nodes_.push_back({key, node, invocation});
    if (key.marked) return;
    key = {key.value, key.next_inputs, p, *written, true};
    if (seen_.insert(key).second) nodes_.push_back({key, node, invocation});
  }

  const Program& program_;
  const Budget& budget_;
  Value bottom_;
  const std::vector<InputSequence>& inputs_;
  std::deque<Node> nodes_;
  absl::flat_hash_set<Key> seen_;  // Holds the keys of the current level only.
};

}  // namespace

Rank rank_of(const Source& source, const Configuration& configuration, std::uint32_t up_to,
             const Budget& budget) {
  const std::string name = syntax::parse(source).name;
  const Invoker invoker = invoker_of(source, configuration, {"alpha(counter)"}, up_to);
  Rank rank = RankSearch(invoker, budget).run(up_to);
  rank.name = name;
  return rank;
}

}  // namespace adversary
