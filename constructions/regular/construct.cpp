#include "constructions/regular/construct.h"

#include <cmath>

#include "constructions/erasing/history.h"
#include "constructions/erasing/report.h"
#include "constructions/regular/induction.h"

namespace adversary::regular {
namespace {

class Proof {
 public:
  Proof(const ProgramPtr& program, Theorem theorem, const Request& options, Tactics tactics)
      : program_(program),
        options_(options),
        c_(program, budget_for(options, *program)),
        result_{{.witness = {.program = program,
                             .made_by = std::string(name(theorem)),
                             .measure = scope_of(theorem).measure},
                 .tactics = tactics},
                theorem} {}

  // Figure 5.9, and the proof of Theorem 6.1.
  Result run() && {
    try {
      history_.start_all(c_);
      std::optional<EndReason> ending = reason_to_end();
      while (!ending) ending = play_round() ? EndReason::costly_passage : reason_to_end();
      result_.ending = *ending;
      if (!active().empty()) history_.finish_alone(c_, active().front());
      extract_costliest_passage();
    } catch (const EarlyStop& stop) {
      history_.extract_stop(c_, stop, result_);
    }
    result_.steps = c_.steps_taken();
    return std::move(result_);
  }

 private:
  const std::vector<ProcessId>& active() const { return history_.active(); }
  std::uint32_t events() const { return result_.rounds.size() + 1; }

  std::optional<EndReason> reason_to_end() const {
    if (!history_.has_two_active()) return EndReason::last_process;
    if (result_.tactics == Tactics::paper && result_.theorem == Theorem::rmr &&
        events() > std::log2(static_cast<double>(active().size())) - 1) {
      return EndReason::enough_events;
    }
    if (result_.rounds.size() >= options_.rounds) return EndReason::round_limit;
    return std::nullopt;
  }

  // From H_j to H_j+1. Returns whether Pr1 of Lemma 5.7 ends the proof.
  bool play_round() {
    show_round(options_.budget, result_.tactics, events(), active().size());
    c_.forget_erased();
    const Checkpoint begin = Checkpoint::of(c_);
    std::optional<StageSnapshot> snapshot = history_.open_snapshot();
    const NextEvents next = NextEvents::of(c_, active());  // Lemma 5.5
    if (snapshot) snapshot->next = next.listed(c_);

    Reasoning reasoning;
    const std::size_t evictions_before = c_.evictions().size();
    const InductionStep step{
        c_,   program_,        result_.theorem, options_.audit ? &result_.audited : nullptr,
        next, active().size(), events(),        reasoning};
    const StepSummary summary = result_.tactics == Tactics::greedy ? greedy_step(step)
                                : result_.theorem == Theorem::rmr  ? lemma_5_7(step)
                                                                   : lemma_6_1(step);
    if (c_.promoted().size() > begin.promoted) {
      reasoning.reach(rolling_case.name);
    } else if (c_.erased().size() > begin.erased) {
      reasoning.reach(erasing_case.name);
    }
    if (summary.vertices > 0 && summary.edges > 0) reasoning.reach(pruning_case.name);
    if (c_.evictions().size() > evictions_before) reasoning.reach(eviction_case.name);
    if (summary.most_successes > 0 && program_->first_use(Op::cas2)) {
      reasoning.require(
          "2VCAS",
          {{"most successes on one cell", summary.most_successes},
           Relation::at_most,
           {"three", most_successes_of_cas2}},
          "The comparisons of a cell are so ordered that all but three fail, and leave no trace.");
    }
    if (summary.most_successes > 1) reasoning.reach(cas2_case.name);
    if (summary.costly_passage) reasoning.reach(costly_case.name);

    history_.mark_regular(c_);
    history_.update_active(c_);
    if (snapshot) {
      if (summary.drawing) snapshot->graphs = {*summary.drawing};
      History::close_snapshot(*snapshot, c_, begin);
    }
    result_.rounds.push_back({step.active, summary.strategy, c_.erased().size() - begin.erased,
                              c_.promoted().size() - begin.promoted, summary.vertices,
                              summary.edges, active().size(), summary.promised, next.accesses(),
                              std::move(snapshot), std::move(reasoning)});
    history_.mark_stage(begin.length);
    return summary.costly_passage;
  }

  // The victim is the survivor, unless a process that was rolled forward paid more.
  void extract_costliest_passage() {
    const std::vector<ProcessId>& finished = c_.promoted();
    std::size_t victim = 0;
    for (std::size_t i = 1; i < finished.size(); ++i) {
      if (c_.critical_events(finished[i]) >= c_.critical_events(finished[victim])) victim = i;
    }
    result_.critical = c_.critical_events(finished[victim]);
    history_.extract_passage(c_, victim, result_);
  }

  const ProgramPtr& program_;
  const Request& options_;
  ErasableComputation c_;
  History history_;
  Result result_;
};

}  // namespace

Result construct(const ProgramPtr& program, Theorem theorem, const Request& options) {
  scope_of(theorem).require(*program);
  return best_of_tactics(options.tactics, [&](Tactics tactics) {
    return Proof(program, theorem, options, tactics).run();
  });
}

}  // namespace adversary::regular
