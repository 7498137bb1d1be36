// A scheduler as data: it makes the move whose features have the greatest sum of weights.
#pragma once

#include <array>
#include <span>

#include "lib/hunt/cast.h"

namespace adversary::hunt {

// What a policy can tell of a move. A site is a step of the lock, named alike at every N.
struct Situation {
  static constexpr std::uint8_t effects = 24;

  ProcessId process{};
  std::uint32_t site = 0;
  std::uint32_t leads_to = 0;      // The site after a read.
  std::uint32_t victims_site = 0;  // If the victim is poised at the same cell.
  std::uint32_t turn = 0;          // The process's own steps so far, without those of spinning.
  std::uint32_t cell = 0;
  // Of another's move: how it touches the cell, what the victim holds there, and whether that is
  // poised at it. Of the victim's: how it touches the cell, and whether it is charged.
  std::uint8_t effect = 0;
  std::uint8_t side = 0;  // 0 for the victim; 1 for a lower id, and 2 for a higher.
  bool has_variants = false;
};

// A move that was made, and one that could have been.
struct Decision {
  Situation chosen;
  Situation rival;  // Its site is 0 if there was none.
  int lead = 0;     // In weight.
};

class Policy {
 public:
  // Among equal weights.
  enum class Tie : std::uint8_t {
    first_in_cast,
    last_in_cast,
    longest_waiting,
    last_to_move,
    by_lot
  };

  Cast cast;

  static Policy random(Rng& rng);

  // The part that stays while a process is poised, and the part that changes with its cell.
  int own_weight(const Situation& s, std::uint32_t rank, std::uint32_t cast_size) const {
    return general(s.site, Feature::side, s.side) +
           particular(index(s.process), Feature::process, 0) +
           particular(index(s.process), Feature::site, s.site) +
           particular(index(s.process), Feature::turn, s.turn) +
           (genes_[noise_gene] == 0 ? 0 : noise(s)) +
           (s.side == 0 ? 0 : static_cast<int>(genes_[rank_gene] * std::int64_t{rank} / cast_size));
  }
  int shared_weight(const Situation& s) const {
    return general(s.side == 0, Feature::kind_of_effect, s.effect) +
           general(s.site, Feature::site, 0) + general(s.site, Feature::effect, s.effect) +
           general(s.site, Feature::edge, s.leads_to) +
           (s.victims_site == 0 ? 0 : general(s.site, Feature::meeting, s.victims_site)) +
           particular(s.cell, Feature::cell, s.site);
  }
  Tie tie(std::uint32_t site) const {
    const int own = genes_[choices + place(site, Feature::site, 0) % choice_genes];
    return static_cast<Tie>(static_cast<unsigned>(own != 0 ? own : genes_[tie_gene]) % 5);
  }
  // Settles a coin, whether a write is opened, or what a read of an open cell gets.
  std::uint64_t variant(const Situation& s) const {
    const int own = genes_[variant_of_turn(s)];
    const int chosen = own != 0 ? own : genes_[variant_of_site(s)];
    return chosen >= 0 ? chosen
                       : mix(chosen ^ mix(std::uint64_t{s.turn} << 32 | index(s.process))) >> 8;
  }

  // Changes a few genes, mostly those that one of the sampled moves depended on.
  // Unless `may_single_out`, it keeps to those that mean the same at any N.
  void mutate(std::span<const Decision> sample, bool may_single_out, Rng& rng);
  void undo_mutation();

 private:
  enum class Feature : std::uint8_t {
    site,
    side,
    effect,
    kind_of_effect,
    edge,
    meeting,
    process,
    turn,
    cell,
    variant
  };

  // Features are hashed into tables, so a policy is one small array.
  static constexpr std::uint32_t table = 4096;
  static constexpr std::uint32_t choices = 2 * table;
  static constexpr std::uint32_t choice_genes = 1024;
  static constexpr std::uint32_t variant_genes = choices + choice_genes;
  static constexpr std::uint32_t tie_gene = variant_genes + choice_genes;
  static constexpr std::uint32_t noise_gene = tie_gene + 1;
  static constexpr std::uint32_t rank_gene = tie_gene + 2;

  static std::uint32_t place(std::uint32_t a, Feature feature, std::uint32_t b) {
    const std::uint64_t key = (std::uint64_t{a} << 32 | b) +
                              (static_cast<std::uint64_t>(feature) + 1) * 0xD6E8FEB86659FD93;
    return ((key ^ key >> 29) * 0x9E3779B97F4A7C15) >> 52;
  }
  int general(std::uint32_t a, Feature feature, std::uint32_t b) const {
    return genes_[place(a, feature, b)];
  }
  int particular(std::uint32_t a, Feature feature, std::uint32_t b) const {
    return genes_[table + place(a, feature, b)];
  }
  static std::uint32_t variant_of_site(const Situation& s) {
    return variant_genes + place(s.site, Feature::variant, 0) % choice_genes;
  }
  static std::uint32_t variant_of_turn(const Situation& s) {
    return table + place(index(s.process), Feature::variant, s.turn);
  }

  // Now and then a process is held back.
  int noise(const Situation& s) const {
    const std::uint64_t lot = mix(cast.salt ^ (std::uint64_t{s.turn} << 32 | index(s.process)));
    return lot % 64 < static_cast<std::uint64_t>(genes_[noise_gene]) ? -static_cast<int>(lot >> 58)
                                                                     : 0;
  }

  static std::uint32_t any_weight(const Situation& s, bool may_single_out, Rng& rng);
  void set(std::uint32_t gene, int value);

  std::array<std::int16_t, rank_gene + 1> genes_{};
  std::vector<std::pair<std::uint32_t, std::int16_t>> changed_;
  Cast cast_before_;
};

// The parts of Situation::effect.
enum class Deed : std::uint8_t { reads, fails, rewrites, changes };
enum class Holding : std::uint8_t { unknown_cell, nothing_to_lose, something_to_lose };

constexpr std::uint8_t effect_of(Deed deed, Holding holding, bool meets_victim) {
  return static_cast<int>(deed) + 4 * static_cast<int>(holding) + (meets_victim ? 12 : 0);
}
constexpr std::uint8_t effect_of(Deed deed, bool is_charged) {
  return static_cast<int>(deed) + (is_charged ? 4 : 0);
}

}  // namespace adversary::hunt
