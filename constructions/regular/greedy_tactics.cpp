// The same moves without the thresholds: try them, and play the one that keeps the most alive.
#include <algorithm>

#include "constructions/regular/induction.h"

namespace adversary::regular {
namespace {

// Whether Figure 5.8 would leave a write of an invisible process in sight.
bool exposes_a_writer(const Computation& c, const NextEvents::Contest& contest) {
  if (c.invisible_writer(contest.cell)) return true;
  const Value value = c.value(contest.cell);
  return std::any_of(contest.contenders.begin(), contest.contenders.end(), [&](ProcessId p) {
    return stored_by(c.program(), c.poised(p), value).has_value();
  });
}

// Without rolling anybody forward. Ordering is free where nobody is exposed, unless it costs the
// cell's owner; everything else goes to the conflict graph.
std::vector<Treatment> erasing_treatments(const Induction& step) {
  const Computation& c = step.computation;
  std::vector<Treatment> treatments(step.next.size(), Treatment::separate);
  for (std::size_t i = 0; i < treatments.size(); ++i) {
    const NextEvents::Contest contest = step.next[i];
    const bool shared = contest.contenders.size() > 1 || !contest.earlier.empty();
    const bool worth_its_owner = contest.contenders.size() > 1 ||
                                 !c.invisible_home(contest.cell, contest.contenders.front());
    if (shared && worth_its_owner && !exposes_a_writer(c, contest))
      treatments[i] = Treatment::order;
  }
  return treatments;
}

// The moves that roll forward, boldest first.
std::vector<std::vector<Treatment>> rolling_treatments(const Induction& step,
                                                       const std::vector<Treatment>& erasing) {
  std::vector<std::vector<Treatment>> candidates;
  for (const std::size_t least_contenders : {2U, 3U}) {
    std::vector<std::size_t> contests;
    for (std::size_t i = 0; i < erasing.size(); ++i) {
      if (erasing[i] != Treatment::order && step.next[i].contenders.size() >= least_contenders) {
        contests.push_back(i);
      }
    }
    if (contests.empty()) break;
    if (step.theorem == Theorem::adaptive) {  // (6.6): at most two finish in a round.
      contests = {*std::max_element(contests.begin(), contests.end(), [&](auto a, auto b) {
        return step.next[a].contenders.size() < step.next[b].contenders.size();
      })};
    }
    std::vector<Treatment> treatments = erasing;
    for (const std::size_t i : contests) treatments[i] = Treatment::order;
    if (candidates.empty() || candidates.back() != treatments) {
      candidates.push_back(std::move(treatments));
    }
  }
  return candidates;
}

}  // namespace

Choice keep_most_alive(const Induction& step) {
  Computation& c = step.computation;
  const std::size_t promoted_before = c.promoted().size();
  const auto choice = [&](const Plan& plan) {
    const bool rolled = c.promoted().size() > promoted_before;
    return Choice{rolled ? Strategy::roll_forward : Strategy::erase, plan.vertices, plan.edges,
                  plan.drawing};
  };

  // Plans are made first: a trial moves the processes that they look at.
  Plan best = make_plan(c, step.next, erasing_treatments(step));
  std::vector<Plan> rolling;
  for (auto& treatments : rolling_treatments(step, best.treatments)) {
    rolling.push_back(make_plan(c, step.next, std::move(treatments)));
  }

  // Rolling forward wins a tie with erasing: its survivors have yet to get past the cell.
  std::size_t must_keep = std::max<std::size_t>(best.kept_count, 1);
  for (Plan& plan : rolling) {
    if (plan.kept_count < must_keep) continue;
    c.begin_trial();
    const bool better = play(step, plan, must_keep);
    if (better && &plan == &rolling.back()) {
      c.keep_trial();
      return choice(plan);
    }
    if (better) {
      must_keep = c.invisible_count() + 1;
      best = std::move(plan);
    }
    c.undo_trial();
  }
  play(step, best);
  return choice(best);
}

}  // namespace adversary::regular
