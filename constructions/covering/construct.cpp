#include "constructions/covering/construct.h"

#include <absl/container/flat_hash_set.h>

#include <bit>

#include "constructions/covering/induction.h"
#include "constructions/erasing/report.h"
#include "constructions/erasing/stop.h"
#include "lib/schedule/run.h"

namespace adversary::covering {
namespace {

class Proof {
 public:
  Proof(const ProgramPtr& program, const Request& options, Tactics tactics, std::uint32_t c)
      : program_(program),
        options_(options),
        c_(c),
        solo_runs_(*program, budget_for(options, *program)),
        result_{{.tactics = tactics}} {}

  // Theorem 7.2
  Result run() && {
    try {
      induction_ = result_.tactics == Tactics::paper ? paper_induction(program_, solo_runs_, c_)
                                                     : greedy_induction(program_, solo_runs_);
      std::optional<EndReason> ending = reason_to_end();
      for (; !ending; ending = reason_to_end()) play_round();
      result_.ending = *ending;
      *ending == EndReason::finding ? extract_both_entering()
                                    : extract_solo_run(survivor_, Outcome::ok);
    } catch (const EarlyStop& stop) {
      extract_solo_run(stop.culprits.empty() ? survivor_ : stop.culprits.front(), stop.outcome);
      result_.witness.limit = stop.limit;
      result_.witness.assumption = stop.assumption;
    }
    result_.witness.made_by = "covering";
    result_.witness.measure = scope.measure;
    result_.steps = solo_runs_.steps_taken();
    return std::move(result_);
  }

 private:
  std::optional<EndReason> reason_to_end() {
    const std::vector<ProcessId>& active = induction_->active();
    entering_.clear();
    for (const ProcessId p : active) {
      if (solo_runs_.poised(p).op == Op::enter) {
        entering_.push_back(p);
      } else {
        survivor_ = p;
      }
    }
    if (entering_.size() >= 2) return EndReason::finding;
    if (active.size() == 1) survivor_ = active.front();
    if (active.size() < 2) return EndReason::last_process;
    if (induction_->has_enough_events()) return EndReason::enough_events;
    if (result_.rounds.size() >= options_.rounds) return EndReason::round_limit;
    return std::nullopt;
  }

  void play_round() {
    const std::vector<ProcessId>& active = induction_->active();
    show_round(options_.budget, result_.tactics, result_.rounds.size() + 1, active.size());
    std::optional<StageSnapshot> snapshot;
    if (active.size() <= most_in_a_snapshot) {
      snapshot = {.active = active};
      for (const ProcessId p : active) {
        const Step step = solo_runs_.poised(p);
        if (has_cell(step.op)) snapshot->next.push_back({p, step.op, step.cell});
      }
    }
    Round round{.active = active.size()};
    induction_->extend(round, snapshot ? &*snapshot : nullptr);
    round.survivors = active.size();
    if (round.strategy != Strategy::erasing) round.reasoning.reach(name(round.strategy));
    if (round.erased > 0 &&
        (round.strategy == Strategy::erasing || result_.tactics == Tactics::greedy))
      round.reasoning.reach(name(Strategy::erasing));
    if (round.chain_erased > 0) round.reasoning.reach(proof_cases.back().name);
    if (options_.audit) induction_->audit(result_.audited);
    round.snapshot = std::move(snapshot);
    result_.rounds.push_back(std::move(round));
  }

  // Round i appends segment i + 1.
  void place_rounds(const SoloSchedule& schedule) {
    std::size_t at = 0;
    for (std::size_t i = 0; i < result_.rounds.size(); ++i) {
      while (at < schedule.size() && schedule[at].segment < i + 2) ++at;
      result_.stage_starts.push_back({i, at});
    }
  }

  // Neither process can tell the computation from its solo computation, so both enter.
  void extract_both_entering() {
    entering_.resize(2);
    const SoloSchedule schedule = minimize(program_, induction_->schedule(entering_), entering_);
    const auto moves = moves_of(program_, schedule);
    require(moves.has_value(), "the rule that every process does what it does solo");
    result_.witness = {.program = program_,
                       .memory = MemoryModel::safe,
                       .moves = *moves,
                       .outcome = Outcome::exclusion_violated,
                       .victim = entering_.front()};
    for (const ProcessId p : entering_) result_.witness.moves.push_back({p});
    place_rounds(schedule);
  }

  // With everybody else erased, what is left is the solo computation.
  void extract_solo_run(ProcessId p, Outcome stop) {
    Witness& witness = result_.witness = adversary::run(
        program_,
        {.schedule = Schedule::solo,
         .memory = MemoryModel::safe,
         .soloist = p,
         // The steps taken before a limit are replayed even if the original budget has run out.
         .budget = stop == Outcome::limit ? Budget().with_steps(solo_runs_[p].steps())
                                          : budget_for(options_, *program_).without_progress()});
    witness.victim = p;
    if (witness.outcome != Outcome::ok)
      result_.ending =
          witness.outcome == Outcome::limit ? EndReason::step_limit : EndReason::finding;

    SoloSchedule schedule;
    absl::flat_hash_set<CellId> cells;
    SoloRun solo(*program_, p);
    for (std::uint16_t segment = 0; schedule.size() < witness.moves.size();) {
      const Step step = solo.poised(*program_, p);
      if (step.op == Op::enter) break;
      if (solo.is_critical(step) && segment < UINT16_MAX) ++segment;
      if (has_cell(step.op)) cells.insert(step.cell);
      schedule.push_back({p, step.op, segment, step.cell});
      solo.take(*program_, p, step);
    }
    result_.distinct = cells.size();
    place_rounds(schedule);
  }

  const ProgramPtr& program_;
  const Request& options_;
  std::uint32_t c_;
  SoloRuns solo_runs_;
  std::unique_ptr<Induction> induction_;
  ProcessId survivor_{};
  std::vector<ProcessId> entering_;
  Result result_;
};

}  // namespace

Result construct(const ProgramPtr& program, const Request& options,
                 std::optional<std::uint32_t> c) {
  scope.require(*program);
  const auto chosen = std::min<std::uint32_t>(c.value_or(std::bit_width(program->n() - 1)), 255);
  return best_of_tactics(options.tactics, [&](Tactics tactics) {
    return Proof(program, options, tactics, chosen).run();
  });
}

}  // namespace adversary::covering
