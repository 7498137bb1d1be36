#include "lib/hunt/policy.h"

#include <algorithm>

namespace adversary::hunt {

Policy Policy::random(Rng& rng) {
  Policy policy;
  policy.cast = Cast::random(rng);
  auto& genes = policy.genes_;
  const int noise = rng.one_in(2) ? 0 : rng.between(1, 4);
  for (std::uint32_t gene = 0; noise > 0 && gene < table; ++gene)
    genes[gene] = rng.between(-noise, noise);
  genes[tie_gene] = rng.below(5);
  genes[noise_gene] = rng.one_in(2) ? 0 : 1 << rng.below(6);
  const int variants = rng.below(3);
  for (std::uint32_t gene = 0; variants > 0 && gene < choice_genes; ++gene)
    genes[variant_genes + gene] = variants == 1 ? -1 - rng.below(1000) : rng.below(8);
  genes[rank_gene] = rng.one_in(3) ? rng.between(-32, 32) : 0;

  // A first guess, each part of it more or less strong. Others get ready while the victim waits.
  // They hurt it where it is about to look, and save a write that would be wasted or would come too
  // early.
  const int hurts = rng.between(0, 16);
  const int wasted = -rng.between(0, 24);
  const int early = rng.between(-24, 4);
  const int ahead = rng.between(-24, 8);
  const int change = rng.between(-8, 4);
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
  const int pays = rng.between(-12, 12);
  const int rides = pays - rng.between(0, 16);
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

std::uint32_t Policy::any_weight(const Situation& s, bool may_single_out, Rng& rng) {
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
  return genes[rng.below(std::size(genes) - (may_single_out ? 0 : particulars))];
}

void Policy::mutate(std::span<const Decision> sample, bool may_single_out, Rng& rng) {
  changed_.clear();
  cast_before_ = cast;
  do {
    const std::uint64_t kind = rng.below(40);
    if (kind < 2 || sample.empty()) {
      cast.mutate(rng);
      continue;
    }
    const auto& [s, rival, lead] = sample[rng.below(sample.size())];
    if (kind == 2 && rng.one_in(3)) {
      set(noise_gene, genes_[noise_gene] / 2);
    } else if (kind == 2) {
      rng.one_in(2) ? set(tie_gene, rng.between(0, 4))
                    : set(rank_gene, rng.one_in(3) ? 0 : rng.between(-64, 64));
    } else if (kind < 6) {
      set(choices + place(s.site, Feature::site, 0) % choice_genes, rng.between(0, 5));
    } else if (s.has_variants && rng.one_in(2)) {
      set(!may_single_out || rng.one_in(2) ? variant_of_site(s) : variant_of_turn(s),
          rng.between(-4, 12));
    } else if (rival.site != 0 && rng.below(10) < 6) {  // Just enough to turn that decision.
      const bool lowers = rng.one_in(2);
      const std::uint32_t gene = any_weight(lowers ? s : rival, may_single_out, rng);
      const int step = lead + rng.between(1, 1 << rng.below(5));
      set(gene, genes_[gene] + (lowers ? -step : step));
    } else {
      const std::uint32_t gene = any_weight(s, may_single_out, rng);
      const int step = rng.between(1, 2 << rng.below(6));
      set(gene,
          genes_[gene] != 0 && rng.one_in(4) ? 0 : genes_[gene] + (rng.one_in(2) ? step : -step));
    }
  } while (rng.below(10) < 6);
}

void Policy::undo_mutation() {
  for (; !changed_.empty(); changed_.pop_back())
    genes_[changed_.back().first] = changed_.back().second;
  cast = cast_before_;
}

}  // namespace adversary::hunt
