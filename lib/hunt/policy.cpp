#include "lib/hunt/policy.h"

#include <algorithm>

namespace adversary::hunt {

Policy Policy::random(Dice& dice) {
  Policy policy;
  policy.cast = Cast::random(dice);
  auto& genes = policy.genes_;
  const int noise = dice.one_in(2) ? 0 : dice.between(1, 4);
  for (std::uint32_t gene = 0; noise > 0 && gene < table; ++gene)
    genes[gene] = dice.between(-noise, noise);
  genes[tie_gene] = dice.below(5);
  genes[noise_gene] = dice.one_in(2) ? 0 : 1 << dice.below(6);
  const int variants = dice.below(3);
  for (std::uint32_t gene = 0; variants > 0 && gene < choice_genes; ++gene)
    genes[variant_genes + gene] = variants == 1 ? -1 - dice.below(1000) : dice.below(8);
  genes[rank_gene] = dice.one_in(3) ? dice.between(-32, 32) : 0;

  // A first guess, each part of it more or less strong. Others get ready while the victim waits.
  // They hurt it where it is about to look, and save a write that would be wasted or would come too
  // early.
  const int hurts = dice.between(0, 16);
  const int wasted = -dice.between(0, 24);
  const int early = dice.between(-24, 4);
  const int ahead = dice.between(-24, 8);
  const int change = dice.between(-8, 4);
  for (const Deed deed : {Deed::reads, Deed::fails, Deed::rewrites, Deed::changes}) {
    const auto guess = [&](Holding holding, bool meets, int weight) {
      genes[place(0, Feature::kind_of_effect, effect_of(deed, holding, meets))] =
          weight + (deed == Deed::changes ? change : 0);
    };
    for (const bool meets : {false, true}) {
      guess(Holding::something_to_lose, meets, meets ? hurts : ahead);
      if (deed == Deed::reads) continue;
      guess(Holding::nothing_to_lose, meets, meets ? wasted : early);
      guess(Holding::unknown_cell, meets, meets ? wasted : 0);
    }
  }
  const int pays = dice.between(-12, 12);
  const int rides = pays - dice.between(0, 16);
  for (const Deed deed : {Deed::reads, Deed::fails, Deed::rewrites, Deed::changes}) {
    genes[place(1, Feature::kind_of_effect, effect_of(deed, true))] = pays;
    genes[place(1, Feature::kind_of_effect, effect_of(deed, false))] = rides;
  }
  return policy;
}

void Policy::set(std::uint32_t gene, int value) {
  changed_.emplace_back(gene, genes_[gene]);
  genes_[gene] = std::clamp(value, -2000, 2000);
}

std::uint32_t Policy::any_weight(const Situation& s, bool may_single_out, Dice& dice) {
  const std::uint32_t p = index(s.process);
  const std::uint32_t site = place(s.site, Feature::site, 0);
  const std::uint32_t turn = table + place(p, Feature::turn, s.turn);
  const std::uint32_t genes[] = {
      site,
      site,
      site,
      place(s.site, Feature::side, s.side),
      place(s.side == 0, Feature::kind_of_effect, s.effect),
      place(s.site, Feature::effect, s.effect),
      place(s.site, Feature::effect, s.effect),
      place(s.site, Feature::edge, s.leads_to),
      place(s.site, Feature::edge, s.leads_to),
      s.victims_site == 0 ? site : place(s.site, Feature::meeting, s.victims_site),
      table + place(s.cell, Feature::cell, s.site),
      table + place(p, Feature::process, 0),
      table + place(p, Feature::site, s.site),
      turn,
      turn};
  constexpr std::size_t particulars = 5;
  return genes[dice.below(std::size(genes) - (may_single_out ? 0 : particulars))];
}

void Policy::mutate(std::span<const Decision> sample, bool may_single_out, Dice& dice) {
  changed_.clear();
  cast_before_ = cast;
  do {
    const std::uint64_t kind = dice.below(40);
    if (kind < 2 || sample.empty()) {
      cast.mutate(dice);
      continue;
    }
    const auto& [s, rival, lead] = sample[dice.below(sample.size())];
    if (kind == 2 && dice.one_in(3)) {
      set(noise_gene, genes_[noise_gene] / 2);
    } else if (kind == 2) {
      dice.one_in(2) ? set(tie_gene, dice.between(0, 4))
                     : set(rank_gene, dice.one_in(3) ? 0 : dice.between(-64, 64));
    } else if (kind < 6) {
      set(choices + place(s.site, Feature::site, 0) % choice_genes, dice.between(0, 5));
    } else if (s.has_variants && dice.one_in(2)) {
      set(!may_single_out || dice.one_in(2) ? variant_of_site(s) : variant_of_turn(s),
          dice.between(-4, 12));
    } else if (rival.site != 0 && dice.below(10) < 6) {  // Just enough to turn that decision.
      const bool lowers = dice.one_in(2);
      const std::uint32_t gene = any_weight(lowers ? s : rival, may_single_out, dice);
      const int step = lead + dice.between(1, 1 << dice.below(5));
      set(gene, genes_[gene] + (lowers ? -step : step));
    } else {
      const std::uint32_t gene = any_weight(s, may_single_out, dice);
      const int step = dice.between(1, 2 << dice.below(6));
      set(gene,
          genes_[gene] != 0 && dice.one_in(4) ? 0 : genes_[gene] + (dice.one_in(2) ? step : -step));
    }
  } while (dice.below(10) < 6);
}

void Policy::undo_mutation() {
  for (; !changed_.empty(); changed_.pop_back())
    genes_[changed_.back().first] = changed_.back().second;
  cast = cast_before_;
}

}  // namespace adversary::hunt
