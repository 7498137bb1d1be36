// The set of metasteps below m', updated as m' moves. It replaces PLIN of Figure 1.
#pragma once

#include <vector>

#include "constructions/metasteps/metastep.h"

namespace adversary::metasteps {

// Within a stage the set only grows, so a walk that stops at its members finds the new ones. That
// alone would cross all earlier stages again in each stage. But the `enter` steps form a chain
// (Theorem 5.5), so "everything below the k-th enter" is held as the one number k, and the walk
// crosses only what lies beyond it.
class DownSet {
 public:
  explicit DownSet(const std::vector<Metastep>& metasteps) : metasteps_(metasteps) {}

  // Empties the set for the next stage.
  void restart();
  bool contains(MetastepId id) const {
    return nodes_[id].stage == stage_ || nodes_[id].first_enter_above <= enters_;
  }

  // m' moves to the metastep that was just made.
  void move_to_newest();
  // m' moves from `from` to the older metastep `to`, which was just ordered after it.
  void move_to_joined(MetastepId from, MetastepId to);
  // Adds what is strictly below `id`.
  void add_below(MetastepId id);

 private:
  static constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();

  // Stages, and with them the enters, count from 1.
  struct NodeInfo {
    std::uint32_t stage = 0;  // This is the last stage whose walk reached the metastep.
    std::uint32_t first_enter_above = never;
    std::uint32_t enters_below = 0;  // This is a lower bound; a low one only lengthens walks.
  };

  void add(MetastepId id);
  void place_below_enter(MetastepId id, std::uint32_t enter);

  const std::vector<Metastep>& metasteps_;
  std::vector<NodeInfo> nodes_;
  std::vector<MetastepId> stack_;
  std::uint32_t stage_ = 0;
  std::uint32_t enters_ = 0;  // This many enters are known to be in the set.
};

}  // namespace adversary::metasteps
