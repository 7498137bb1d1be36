#include "constructions/erasing/next_events.h"

#include <numeric>

#include "constructions/erasing/stop.h"
#include "lib/machine/spin.h"

namespace adversary::erasing {

Step run_noncritical(ErasableComputation& c, ProcessId p) {
  constexpr std::uint64_t unwatched_steps = 8;  // Nearly every such run is shorter.
  CycleDetector<ErasableComputation> watch;
  for (std::uint64_t steps = 0;; ++steps) {
    const Step step = c.poised(p);
    if (step.op == Op::enter || c.drains(step) || c.is_critical(p, step)) return step;
    const bool watched = steps >= unwatched_steps;
    if (watched) watch.note(c, p, step.touched());
    c.step(p, step);
    // It knows of no other active process, so it would spin just the same without them.
    if (watched && watch.closed(c))
      throw EarlyStop{Outcome::no_progress, {p}, c.length() - watch.steps()};
  }
}

void note_entering(ErasableComputation& c, std::optional<ProcessId>& entering, ProcessId p) {
  if (entering && *entering != p && c.status(*entering) == Status::invisible) {
    c.step(*entering);
    c.step(p);
    throw EarlyStop{Outcome::exclusion_violated, {*entering, p}};
  }
  entering = p;
}

NextEvents NextEvents::of(ErasableComputation& c, const std::vector<ProcessId>& active) {
  Poised poised;
  poised.reserve(active.size());
  std::optional<ProcessId> entering;
  for (const ProcessId p : active) {
    const Step step = run_noncritical(c, p);
    if (step.op == Op::enter) {
      note_entering(c, entering, p);
    } else {
      poised.emplace_back(p, step.cell);
    }
  }
  if (entering) c.erase(*entering);
  return {c, std::move(poised)};
}

NextEvents::NextEvents(ErasableComputation& c, Poised poised) {
  std::vector<std::uint32_t> group_of(poised.size());
  {
    CellMap<std::uint32_t> number_of;  // The groups are numbered from 1 here.
    for (std::size_t i = 0; i < poised.size(); ++i) {
      std::uint32_t& number = number_of[poised[i].second];
      if (number == 0) {
        cells_.push_back(poised[i].second);
        number = cells_.size();
      }
      group_of[i] = number - 1;
    }
  }
  first_contender_.resize(cells_.size() + 1);
  for (const std::uint32_t group : group_of) ++first_contender_[group + 1];
  std::partial_sum(first_contender_.begin(), first_contender_.end(), first_contender_.begin());
  std::vector<std::uint32_t> place = first_contender_;
  contenders_.resize(poised.size());
  for (std::size_t i = 0; i < poised.size(); ++i)
    contenders_[place[group_of[i]]++] = poised[i].first;

  first_earlier_.reserve(cells_.size() + 1);
  for (const CellId cell : cells_) {
    first_earlier_.push_back(earlier_.size());
    c.invisible_accessors(cell, earlier_);
  }
  first_earlier_.push_back(earlier_.size());
}

NextEvents::CellGroup NextEvents::operator[](std::size_t i) const {
  return {cells_[i],
          {contenders_.data() + first_contender_[i], contenders_.data() + first_contender_[i + 1]},
          {earlier_.data() + first_earlier_[i], earlier_.data() + first_earlier_[i + 1]}};
}

std::size_t NextEvents::busiest() const {
  std::size_t best = 0;
  for (std::size_t i = 1; i < size(); ++i) {
    if ((*this)[i].contenders.size() > (*this)[best].contenders.size()) best = i;
  }
  return best;
}

AccessSummary NextEvents::accesses() const {
  if (size() == 0) return {};
  const CellGroup group = (*this)[busiest()];
  return {processes(), size(), group.cell, group.contenders.size()};
}

std::vector<StageSnapshot::NextEvent> NextEvents::listed(const ErasableComputation& c) const {
  std::vector<StageSnapshot::NextEvent> events;
  events.reserve(contenders_.size());
  for (const ProcessId p : contenders_) events.push_back({p, c.poised(p).op, c.poised(p).cell});
  return events;
}

}  // namespace adversary::erasing
