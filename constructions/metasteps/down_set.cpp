#include "constructions/metasteps/down_set.h"

#include <algorithm>

namespace adversary::metasteps {

void DownSet::restart() {
  ++stage_;
  enters_ = 0;
}

void DownSet::move_to_newest() {
  const auto id = static_cast<MetastepId>(nodes_.size());
  nodes_.emplace_back();
  add(id);
  if (metasteps_[id].op == Op::enter) {
    place_below_enter(id, stage_);
    enters_ = stage_;
  }
  nodes_[id].enters_below = enters_;
}

void DownSet::move_to_joined(MetastepId from, MetastepId to) {
  place_below_enter(from, nodes_[to].first_enter_above);
  add(to);
  nodes_[to].enters_below = enters_;
}

void DownSet::add_below(MetastepId id) {
  for_each_predecessor(metasteps_[id], [&](MetastepId below) { add(below); });
}

void DownSet::add(MetastepId id) {
  stack_.push_back(id);
  while (!stack_.empty()) {
    const MetastepId next = stack_.back();
    stack_.pop_back();
    if (contains(next)) continue;
    nodes_[next].stage = stage_;
    enters_ = std::max(enters_, nodes_[next].enters_below);
    for_each_predecessor(metasteps_[next], [&](MetastepId below) { stack_.push_back(below); });
  }
}

void DownSet::place_below_enter(MetastepId id, std::uint32_t enter) {
  stack_.push_back(id);
  while (!stack_.empty()) {
    const MetastepId next = stack_.back();
    stack_.pop_back();
    if (nodes_[next].first_enter_above <= enter) continue;
    nodes_[next].first_enter_above = enter;
    for_each_predecessor(metasteps_[next], [&](MetastepId below) { stack_.push_back(below); });
  }
}

}  // namespace adversary::metasteps
