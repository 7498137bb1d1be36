#include "constructions/regular/next_events.h"

#include <numeric>

#include "constructions/regular/cycle_watch.h"
#include "constructions/regular/stop.h"

namespace adversary::regular {
namespace {

// The noncritical events L_p, which tell nobody anything (Lemma 5.4). Returns the step after them.
Step run_noncritical(Computation& c, ProcessId p) {
  constexpr std::uint64_t unwatched_steps = 8;  // Nearly every L_p is shorter.
  std::optional<CycleWatch> watch;
  for (std::uint64_t steps = 0;; ++steps) {
    const Step step = c.poised(p);
    if (step.op == Op::enter || c.is_critical(p, step)) return step;
    if (steps == unwatched_steps) watch.emplace(c);
    if (watch) watch->note(c, p, step);
    c.step(p);
    // It knows of no other active process, so it would spin just the same without them.
    if (watch && watch->closed(c)) throw Stop{Outcome::no_progress, {p}, watch->cycle_start()};
  }
}

}  // namespace

NextEvents::NextEvents(Computation& c, const std::vector<ProcessId>& active) {
  absl::flat_hash_map<CellId, std::uint32_t> number_of;
  std::vector<std::pair<ProcessId, std::uint32_t>> next;
  std::optional<ProcessId> entering;
  number_of.reserve(active.size());
  next.reserve(active.size());
  for (const ProcessId p : active) {
    const Step step = run_noncritical(c, p);
    if (step.op != Op::enter) {
      const auto [found, is_new] = number_of.try_emplace(step.cell, cells_.size());
      if (is_new) cells_.push_back(step.cell);
      next.emplace_back(p, found->second);
    } else if (entering) {
      c.step(*entering);
      c.step(p);
      throw Stop{Outcome::exclusion_violated, {*entering, p}};
    } else {
      entering = p;
    }
  }
  if (entering) c.erase(*entering);

  first_contender_.resize(cells_.size() + 1);
  for (const auto& [p, number] : next) ++first_contender_[number + 1];
  std::partial_sum(first_contender_.begin(), first_contender_.end(), first_contender_.begin());
  std::vector<std::size_t> place = first_contender_;
  contenders_.resize(next.size());
  for (const auto& [p, number] : next) contenders_[place[number]++] = p;

  first_earlier_.reserve(cells_.size() + 1);
  for (const CellId cell : cells_) {
    first_earlier_.push_back(earlier_.size());
    c.invisible_accessors(cell, earlier_);
  }
  first_earlier_.push_back(earlier_.size());
}

NextEvents::Contest NextEvents::operator[](std::size_t i) const {
  return {cells_[i],
          {contenders_.data() + first_contender_[i], contenders_.data() + first_contender_[i + 1]},
          {earlier_.data() + first_earlier_[i], earlier_.data() + first_earlier_[i + 1]}};
}

}  // namespace adversary::regular
