#include "constructions/regular/construct.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "constructions/regular/history.h"
#include "constructions/regular/induction.h"
#include "constructions/regular/roll_forward.h"
#include "constructions/regular/stop.h"

namespace adversary::regular {
namespace {

void refuse_outside_class(const Program& program) {
  for (const Op op : {Op::swap, Op::fetch_add, Op::flip}) {
    if (const auto position = program.first_use(op)) {
      throw InputError(diagnostic(
          program.source(), *position, fmt::format("`{}` is outside the theorem", name(op)),
          "it covers deterministic locks that use reads, writes and comparisons (cas, tas)"));
    }
  }
  if (program.admits() != 1) {
    throw InputError(fmt::format("{} admits {} processes at once, which is outside the theorem",
                                 program.name(), program.admits()));
  }
  if (program.configuration().keep_fences) {
    throw InputError("the theorem is about atomic memory; compile the lock without its fences");
  }
}

class Proof {
 public:
  Proof(const ProgramPtr& program, const Options& options, Tactics tactics)
      : program_(program),
        options_(options),
        c_(program, options.max_steps.value_or(default_max_steps(program->n()))) {
    result_.tactics = tactics;
    result_.witness = {.program = program,
                       .made_by = std::string(name(options.theorem)),
                       .measure = Cost::critical};
  }

  // Figure 5.9, and the proof of Theorem 6.1.
  Result run() && {
    try {
      start_everybody();
      std::optional<Ending> ending = reason_to_end();
      while (!ending) ending = play_round() ? Ending::costly_passage : reason_to_end();
      result_.ending = *ending;
      finish_a_survivor();
      show_costliest_passage();
    } catch (const Stop& stop) {
      stop.outcome == Outcome::limit ? show_completed_rounds() : show_finding(stop);
    }
    return std::move(result_);
  }

 private:
  // H_1: each process has one critical event, its `try`.
  void start_everybody() {
    active_.reserve(program_->n());
    for (std::uint32_t p = 0; p < program_->n(); ++p) active_.push_back(ProcessId{p});
    for (const ProcessId p : active_) c_.step(p);
    milestones_.push_back(Milestone::of(c_));
  }

  std::uint32_t events() const { return result_.rounds.size() + 1; }

  std::optional<Ending> reason_to_end() const {
    if (active_.size() < 2) return Ending::last_process;
    if (result_.tactics == Tactics::paper && options_.theorem == Theorem::rmr &&
        events() > std::log2(static_cast<double>(active_.size())) - 1) {
      return Ending::enough_events;
    }
    if (result_.rounds.size() >= options_.rounds) return Ending::round_limit;
    return std::nullopt;
  }

  // From H_j to H_j+1. Returns whether Pr1 of Lemma 5.7 ends the proof.
  bool play_round() {
    if (options_.progress) {
      options_.progress(fmt::format("{} tactics, round {}: {} active", name(result_.tactics),
                                    events(), active_.size()));
    }
    c_.forget_erased();
    const NextEvents next(c_, active_);  // Lemma 5.5
    const Induction step{c_, program_, options_, next, active_.size(), events()};
    const Choice choice = result_.tactics == Tactics::greedy ? keep_most_alive(step)
                          : options_.theorem == Theorem::rmr ? lemma_5_7(step)
                                                             : lemma_6_1(step);

    const Milestone begin = milestones_.back();
    const Milestone end = milestones_.emplace_back(Milestone::of(c_));
    std::erase_if(active_, [&](ProcessId p) { return c_.status(p) != Status::invisible; });
    result_.rounds.push_back({step.active, choice.strategy, end.erased - begin.erased,
                              end.promoted - begin.promoted, choice.vertices, choice.edges,
                              active_.size(), choice.promised});
    return choice.costly_passage;
  }

  void erase_all_but(const std::vector<ProcessId>& kept) {
    for (const ProcessId p : active_) {
      if (c_.status(p) == Status::invisible &&
          std::find(kept.begin(), kept.end(), p) == kept.end()) {
        c_.erase(p);
      }
    }
  }

  // By the Progress property a survivor finishes once the others are erased.
  void finish_a_survivor() {
    if (active_.empty()) return;
    const ProcessId survivor = active_.front();
    erase_all_but({survivor});
    c_.promote(survivor);
    roll_forward(c_, {survivor});
  }

  // The victim is the survivor, unless a process that was rolled forward paid more. The witness
  // ends with the victim's round: what came later only adds to the contention.
  void show_costliest_passage() {
    const std::vector<ProcessId>& finished = c_.promoted();
    std::size_t victim = 0;
    for (std::size_t i = 1; i < finished.size(); ++i) {
      if (c_.critical_events(finished[i]) >= c_.critical_events(finished[victim])) victim = i;
    }
    const auto after = std::find_if(milestones_.begin(), milestones_.end(),
                                    [&](const Milestone& m) { return m.promoted > victim; });
    result_.witness.victim = finished[victim];
    result_.critical = c_.critical_events(finished[victim]);
    show(after == milestones_.end() ? c_.length() : after->length);
  }

  void show_finding(const Stop& stop) {
    erase_all_but(stop.culprits);
    result_.ending = Ending::finding;
    result_.witness.outcome = stop.outcome;
    if (stop.outcome != Outcome::exclusion_violated) result_.witness.victim = stop.culprits.front();
    show(c_.length(), stop.cycle_start);
  }

  void show_completed_rounds() {
    const auto survivor = std::find_if(active_.begin(), active_.end(), [&](ProcessId p) {
      return c_.status(p) == Status::invisible;
    });
    if (survivor != active_.end()) erase_all_but({*survivor});
    result_.ending = Ending::step_limit;
    result_.witness.outcome = Outcome::limit;
    show(milestones_.empty() ? c_.length() : milestones_.back().length);
  }

  void show(std::size_t end, std::optional<std::size_t> cycle_start = std::nullopt) {
    write_history(c_, result_.rounds, milestones_, end, cycle_start, result_.witness);
  }

  const ProgramPtr& program_;
  const Options& options_;
  Computation c_;
  std::vector<ProcessId> active_;
  std::vector<Milestone> milestones_;
  Result result_;
};

}  // namespace

Result construct(const ProgramPtr& program, const Options& options) {
  refuse_outside_class(*program);
  Result own = Proof(program, options, options.tactics).run();
  if (options.tactics == Tactics::paper || own.witness.outcome != Outcome::ok) return own;

  // Keeping the most alive is a heuristic. The theorem's guarantee comes from the printed tactics.
  Result paper = Proof(program, options, Tactics::paper).run();
  if (paper.ending == Ending::step_limit) {
    own.ending = Ending::step_limit;
    own.witness.outcome = Outcome::limit;
  }
  const bool better = paper.ending == Ending::finding || paper.critical > own.critical;
  return better ? std::move(paper) : std::move(own);
}

}  // namespace adversary::regular
