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
        soloists_(*program, budget_for(options, *program)),
        result_{{.tactics = tactics}} {}

  // Theorem 7.2
  Result run() && {
    try {
      induction_ = result_.tactics == Tactics::paper ? paper_induction(program_, soloists_, c_)
                                                     : greedy_induction(program_, soloists_);
      std::optional<Ending> ending = reason_to_end();
      for (; !ending; ending = reason_to_end()) play_round();
      result_.ending = *ending;
      *ending == Ending::finding ? show_both_entering() : show_alone(survivor_, Outcome::ok);
    } catch (const Stop& stop) {
      show_alone(stop.culprits.empty() ? survivor_ : stop.culprits.front(), stop.outcome);
      result_.witness.limit = stop.limit;
      result_.witness.assumption = stop.assumption;
    }
    result_.witness.made_by = "covering";
    result_.witness.measure = terms.measure;
    result_.steps = soloists_.steps_taken();
    return std::move(result_);
  }

 private:
  std::optional<Ending> reason_to_end() {
    const std::vector<ProcessId>& active = induction_->active();
    entering_.clear();
    for (const ProcessId p : active) {
      if (soloists_.poised(p).op == Op::enter) {
        entering_.push_back(p);
      } else {
        survivor_ = p;
      }
    }
    if (entering_.size() >= 2) return Ending::finding;
    if (active.size() == 1) survivor_ = active.front();
    if (active.size() < 2) return Ending::last_process;
    if (induction_->has_enough_events()) return Ending::enough_events;
    if (result_.rounds.size() >= options_.rounds) return Ending::round_limit;
    return std::nullopt;
  }

  void play_round() {
    const std::vector<ProcessId>& active = induction_->active();
    show_round(options_.budget, result_.tactics, result_.rounds.size() + 1, active.size());
    std::optional<Scene> scene;
    if (active.size() <= most_in_a_scene) {
      scene = {.active = active};
      for (const ProcessId p : active) {
        const Step step = soloists_.poised(p);
        if (has_cell(step.op)) scene->next.push_back({p, step.op, step.cell});
      }
    }
    Round round{.active = active.size()};
    induction_->extend(round, scene ? &*scene : nullptr);
    round.survivors = active.size();
    if (options_.audit) induction_->audit(result_.audited);

    round.scene = std::move(scene);
    result_.rounds.push_back(std::move(round));
  }

  // Round i appends segment i + 1.
  void place_rounds(const Script& script) {
    std::size_t at = 0;
    for (std::size_t i = 0; i < result_.rounds.size(); ++i) {
      while (at < script.size() && script[at].segment < i + 2) ++at;
      result_.placements.push_back({i, at});
    }
  }

  // Neither can tell the computation from its solo one, so both go in.
  void show_both_entering() {
    entering_.resize(2);
    const Script script = cut_down(program_, induction_->script(entering_), entering_);
    const auto moves = realize(program_, script);
    require(moves.has_value(), "the rule that every process does what it does solo");
    result_.witness = {.program = program_,
                       .memory = MemoryModel::safe,
                       .moves = *moves,
                       .outcome = Outcome::exclusion_violated,
                       .victim = entering_.front()};
    for (const ProcessId p : entering_) result_.witness.moves.push_back({p});
    place_rounds(script);
  }

  // With everybody else erased, what is left is the solo computation.
  void show_alone(ProcessId p, Outcome stop) {
    Witness& witness = result_.witness = adversary::run(
        program_,
        {.schedule = Schedule::solo,
         .memory = MemoryModel::safe,
         .soloist = p,
         // What was done before a limit is shown whatever has halted the work.
         .budget = stop == Outcome::limit ? Budget().with_steps(soloists_[p].steps())
                                          : budget_for(options_, *program_).without_progress()});
    witness.victim = p;
    if (witness.outcome != Outcome::ok)
      result_.ending = witness.outcome == Outcome::limit ? Ending::step_limit : Ending::finding;

    Script script;
    absl::flat_hash_set<CellId> cells;
    Solo solo(*program_, p);
    for (std::uint16_t segment = 0; script.size() < witness.moves.size();) {
      const Step step = solo.poised(*program_, p);
      if (step.op == Op::enter) break;
      if (solo.is_critical(step) && segment < UINT16_MAX) ++segment;
      if (has_cell(step.op)) cells.insert(step.cell);
      script.push_back({p, step.op, segment, step.cell});
      solo.take(*program_, p, step);
    }
    result_.distinct = cells.size();
    place_rounds(script);
  }

  const ProgramPtr& program_;
  const Request& options_;
  std::uint32_t c_;
  Soloists soloists_;
  std::unique_ptr<Induction> induction_;
  ProcessId survivor_{};
  std::vector<ProcessId> entering_;

  Result result_;
};

}  // namespace

Result construct(const ProgramPtr& program, const Request& options,
                 std::optional<std::uint32_t> c) {
  terms.require_of(*program);
  const auto chosen = std::min<std::uint32_t>(c.value_or(std::bit_width(program->n() - 1)), 255);
  return best_of_tactics(options.tactics, [&](Tactics tactics) {
    return Proof(program, options, tactics, chosen).run();
  });
}

}  // namespace adversary::covering
