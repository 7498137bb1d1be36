// What each transition costs one process, and does to its standing at the cells. The standing is
// kept as bits of a packed state, and only while it can still change a price.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

class CostAutomaton {
 public:
  // The bits of the first word that are left to the caller.
  static constexpr int reserved_bits = 32;

  CostAutomaton(const StateSpace& space, ProcessId payer, Cost cost);

  std::size_t words() const { return words_; }
  // Updates the standing, and returns the price: 0 or 1.
  std::uint32_t charge(std::uint32_t label, Word* state) const {
    const Effect& effect = effects_[label];
    const std::uint32_t before = effect.field.in(state);
    effect.field.flip(state, before ^ effect.after[before]);
    for (std::size_t i = 0; i < words_; ++i) state[i] &= masks_[effect.mask * words_ + i];
    return effect.is_charged >> before & 1;
  }

 private:
  static constexpr std::uint32_t keeps_all = 0;
  static constexpr std::uint32_t keeps_none = 1;

  // All by the bits of the cell's field.
  struct Effect {
    Packing::Field field;
    std::array<std::uint8_t, 8> after{};
    std::uint32_t mask = keeps_all;
    std::uint8_t is_charged = 0;

    // Those on which its price depends, or one of the bits that are needed `later`.
    std::uint32_t bits_needed(std::uint32_t later) const;
  };

  std::vector<Packing::Field> place_cells(const Transitions& transitions, ProcessId payer,
                                          int bits);
  void forget_dead_parts(const Transitions& transitions, ProcessId payer);

  std::size_t words_ = 1;
  std::vector<Effect> effects_;  // By label.
  std::vector<Word> masks_;      // The two above, and then one for each state of the payer.
};

}  // namespace adversary::search
