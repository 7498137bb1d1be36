#include "lib/search/invariant_tree.h"

#include <algorithm>

namespace adversary::search {

bool InvariantTree::holds(const StateView& view) {
  if (nodes_.empty()) return evaluate_and_record(view);
  for (std::uint32_t node = 0; node != leaf;) {
    const auto [target, question] = nodes_[node];
    const Value seen = question == of_cell ? view.cell(CellId{target})
                                           : view.ask(static_cast<ProcessId>(target), question);
    const auto child = children_.find(std::pair(node, seen));
    if (child == children_.end()) return evaluate_and_record(view);
    node = child->second;
  }
  return true;
}

bool InvariantTree::evaluate_and_record(const StateView& view) {
  constexpr std::size_t most_edges = 1U << 18;  // That is about 20 MB.
  constexpr std::size_t longest_path = 256;
  std::vector<std::pair<Look, Value>> path;
  const auto note = [&](Look look, Value seen) {
    if (path.size() <= longest_path &&
        std::ranges::count(path, look, &std::pair<Look, Value>::first) == 0)
      path.emplace_back(look, seen);
    return seen;
  };
  const StateView noting{
      [&](CellId cell) { return note({static_cast<std::uint64_t>(cell)}, view.cell(cell)); },
      [&](ProcessId p, std::uint32_t question) {
        return note({index(p), question}, view.ask(p, question));
      }};
  if (test_invariant(watched_, number_, noting)) return false;
  if (path.empty() || path.size() > longest_path) return true;

  if (children_.size() > most_edges) {
    nodes_.clear();
    children_.clear();
  }
  if (nodes_.empty()) nodes_.push_back(path.front().first);
  for (std::uint32_t node = 0, at = 0; at < path.size(); ++at) {
    const bool is_last = at + 1 == path.size();
    const auto [child, is_new] =
        children_.try_emplace(std::pair(node, path[at].second), is_last ? leaf : nodes_.size());
    if (is_new && !is_last) nodes_.push_back(path[at + 1].first);
    node = child->second;
  }
  return true;
}

}  // namespace adversary::search
