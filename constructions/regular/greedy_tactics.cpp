// Tries the paper's moves without its thresholds, and plays the one that keeps the most active.
#include <algorithm>

#include "constructions/regular/induction.h"

namespace adversary::regular {
namespace {

// Whether the order of Figure 5.8 would leave a write of an invisible process visible.
bool exposes_a_writer(const ErasableComputation& c, const NextEvents::CellGroup& group) {
  if (c.invisible_writer(group.cell)) return true;
  const Value value = c.value(group.cell);
  return std::any_of(group.contenders.begin(), group.contenders.end(), [&](ProcessId p) {
    return stored_by(c.program(), c.poised(p), value).has_value();
  });
}

// Chooses treatments that roll nobody forward. A shared cell is ordered if that exposes no writer
// and does not erase its owner for a single contender. The rest go into the conflict graph.
std::vector<Treatment> erasing_treatments(const InductionStep& step) {
  const ErasableComputation& c = step.computation;
  std::vector<Treatment> treatments(step.next.size(), Treatment::separate);
  for (std::size_t i = 0; i < treatments.size(); ++i) {
    const NextEvents::CellGroup group = step.next[i];
    const bool shared = group.contenders.size() > 1 || !group.earlier.empty();
    const bool worth_erasing_owner =
        group.contenders.size() > 1 || !c.invisible_home(group.cell, group.contenders.front());
    if (shared && worth_erasing_owner && !exposes_a_writer(c, group))
      treatments[i] = Treatment::order;
  }
  return treatments;
}

// Lists the choices that roll processes forward, starting with the one that orders the most cells.
std::vector<std::vector<Treatment>> rolling_treatments(const InductionStep& step,
                                                       const std::vector<Treatment>& erasing) {
  std::vector<std::vector<Treatment>> candidates;
  for (const std::size_t least_contenders : {2U, 3U}) {
    std::vector<std::size_t> groups;
    for (std::size_t i = 0; i < erasing.size(); ++i) {
      if (erasing[i] != Treatment::order && step.next[i].contenders.size() >= least_contenders) {
        groups.push_back(i);
      }
    }
    if (groups.empty()) break;
    if (step.theorem == Theorem::adaptive) {  // (6.6): at most two finish in a round.
      groups = {*std::max_element(groups.begin(), groups.end(), [&](auto a, auto b) {
        return step.next[a].contenders.size() < step.next[b].contenders.size();
      })};
    }
    std::vector<Treatment> treatments = erasing;
    for (const std::size_t i : groups) treatments[i] = Treatment::order;
    if (candidates.empty() || candidates.back() != treatments) {
      candidates.push_back(std::move(treatments));
    }
  }
  return candidates;
}

}  // namespace

StepSummary greedy_step(const InductionStep& step) {
  ErasableComputation& c = step.computation;
  const std::size_t promoted_before = c.promoted().size();
  // A trial is given up once it keeps too few, so only an upper bound on its survivors is known.
  std::size_t by_erasing = 0;
  std::optional<std::size_t> by_rolling;
  const auto summary = [&](const StepPlan& plan, std::size_t most_successes) {
    const bool rolled = c.promoted().size() > promoted_before;
    if (by_rolling)
      step.reasoning.test(
          "roll or erase",
          {{rolled ? "kept by rolling forward" : "kept by rolling forward, at most", *by_rolling},
           Relation::at_least,
           {"kept by erasing", by_erasing}},
          "Rolling forward keeps at least as many processes active as erasing does.",
          "Erasing keeps more processes active than rolling forward does.");
    require_turan(plan, step.reasoning);
    return StepSummary{rolled ? Strategy::roll_forward : Strategy::erase, plan.vertices, plan.edges,
                       plan.drawing, most_successes};
  };

  // All plans are made first, because a trial moves the processes that a plan looks at.
  StepPlan best = make_plan(c, step.next, erasing_treatments(step));
  std::vector<StepPlan> rolling;
  for (auto& treatments : rolling_treatments(step, best.treatments)) {
    rolling.push_back(make_plan(c, step.next, std::move(treatments)));
  }

  // Rolling forward wins a tie with erasing: its survivors have yet to get past the cell.
  std::size_t must_keep = std::max<std::size_t>(best.kept_count, 1);
  by_erasing = must_keep;
  for (StepPlan& plan : rolling) {
    if (plan.kept_count < must_keep) {
      by_rolling = std::max(by_rolling.value_or(0), plan.kept_count);
      continue;
    }
    c.begin_trial();
    const std::optional<std::size_t> better = play(step, plan, must_keep);
    by_rolling =
        std::max(by_rolling.value_or(0),
                 std::min<std::size_t>(c.invisible_count(), better ? SIZE_MAX : must_keep - 1));
    if (better && &plan == &rolling.back()) {
      c.keep_trial();
      return summary(plan, *better);
    }
    if (better) {
      must_keep = c.invisible_count() + 1;
      best = std::move(plan);
    }
    c.undo_trial();
  }
  return summary(best, play(step, best).value_or(0));
}

}  // namespace adversary::regular
