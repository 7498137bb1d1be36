#include "constructions/fences/phases.h"

#include <cmath>

#include "constructions/erasing/roll_forward.h"

namespace adversary::fences {
namespace {

constexpr std::size_t most_noted_steps_per_phase = 256;
// Under `greedy` a phase ends once this many processes wait for each one that is still running.
// Otherwise scanning the waiting processes would dominate the work.
constexpr std::size_t greedy_waiting_ratio = 16;

}  // namespace

Phase Phases::play(PhaseKind kind, std::size_t round) {
  const Checkpoint begin = step_begin_ = Checkpoint::of(c_);
  phase_ = {.kind = kind, .active = history_.active().size()};
  Buffers at_start = buffers();
  const auto note_phase = [&] {
    pass_reasoning_to_phase();
    phase_.erased = c_.erased().size() - begin.erased;
    phase_.survivors = c_.invisible_count();
    history_.mark_stage(begin.length);
    stages_.push_back(
        {round, phase_, std::nullopt, std::move(at_start), std::exchange(of_phase_, {})});
    for (auto& [position, step] : std::exchange(steps_, {})) {
      history_.mark_stage(position);
      step.round = round;
      step.phase = phase_;
      stages_.push_back(std::move(step));
    }
  };
  try {
    switch (kind) {
      case PhaseKind::read: read_phase(); break;
      case PhaseKind::write: write_phase(); break;
      case PhaseKind::comparison: comparison_phase(); break;
      case PhaseKind::regularization: regularization_phase(); break;
    }
  } catch (const EarlyStop&) {
    note_phase();
    throw;
  }
  note_phase();
  return phase_;
}

// G_1 .. G_s. Writes stay in the buffers, so a read can see only what earlier rounds left.
void Phases::read_phase() {
  std::optional<ProcessId> entering;
  for (bool more = true; more && history_.has_two_active();) {
    Split split;
    for (const ProcessId p : history_.active()) {
      const Step step = run_noncritical(c_, p);  // Lemma 3
      if (step.op == Op::enter) {
        note_entering(c_, entering, p);
        // `greedy` keeps it for now, in case a slower process reaches `enter` too.
        if (tactics_ == Tactics::greedy) split.waiting.push_back(p);
      } else if (c_.drains(step)) {
        split.waiting.push_back(p);
      } else {
        split.poised.emplace_back(p, step.cell);
      }
    }
    if (entering && tactics_ == Tactics::paper) c_.erase(*std::exchange(entering, std::nullopt));
    more = step_or_end(std::move(split));
    audit(Conditions::regular);
  }
  if (entering && history_.has_two_active() && c_.status(*entering) == Status::invisible)
    c_.erase(*entering);
  history_.update_active(c_);
}

// J_1 .. J_t, and L_0.
void Phases::write_phase() {
  for (bool more = true; more && history_.has_two_active();) {
    Split split;
    for (const ProcessId p : history_.active()) {
      Step step = c_.poised(p);
      for (; step.op == Op::commit && !c_.is_critical(p, step); step = c_.poised(p))
        c_.step(p, step);
      if (step.op == Op::commit) {
        split.poised.emplace_back(p, step.cell);
      } else {
        split.waiting.push_back(p);
      }
    }
    more = step_or_end(std::move(split));
    audit(Conditions::semi_regular);
  }
  c_.restore_buried_writes();
  const auto will_compare = [&](ProcessId p) { return is_comparison(c_.poised(p).op); };
  if (!history_.has_two_active() || std::ranges::any_of(history_.active(), will_compare)) return;
  for (const ProcessId p : history_.active()) c_.step(p);
  phase_.completed_fence = true;
  ++drains_;
}

// The paper lacks this phase. The buffers are empty, so it is one of Kim's induction steps.
void Phases::comparison_phase() {
  Split split;
  for (const ProcessId p : history_.active()) {
    const Step step = c_.poised(p);
    if (c_.is_critical(p, step)) {
      split.poised.emplace_back(p, step.cell);
    } else {
      c_.step(p, step);
      split.waiting.push_back(p);
    }
  }
  ++drains_;
  of_phase_.reach(comparison_case.name);
  step_or_end(std::move(split));
  audit(Conditions::regular);
}

// L_1 .. L_m. p_max wrote last wherever writers met, so once it finishes nobody active is visible.
void Phases::regularization_phase() {
  std::optional<StageSnapshot> snapshot = history_.open_snapshot();
  Buffers before = buffers();
  const ProcessId p_max = history_.active().back();
  audit(Conditions::regular, p_max);
  c_.promote(p_max);
  std::size_t others = c_.invisible_count();
  const std::size_t others_before = others;
  roll_forward(c_, {p_max}, 0, [&] {
    ++phase_.steps;
    require(c_.invisible_count() + 1 >= std::exchange(others, c_.invisible_count()),
            "condition (7) of the regularization phase");
    audit(Conditions::regular, p_max);
  });
  phase_.finished = p_max;
  history_.update_active(c_);
  of_step_.reach(regularization_case.name);
  of_step_.require("regularization (7)",
                   {{"erased", others_before - c_.invisible_count()},
                    Relation::at_most,
                    {"its critical events from here on", phase_.steps}},
                   "Each critical event of the process that finishes erases at most one other. In "
                   "an adaptive lock it has few such events.");
  note_step(std::move(snapshot), std::move(before), {PhaseStep::Kind::roll_forward});
  audit(Conditions::regular);
}

// Gives each survivor its next critical event, or, if enough are waiting, erases those that are
// not and returns false.
bool Phases::step_or_end(Split split) {
  std::optional<StageSnapshot> snapshot = history_.open_snapshot();
  const std::size_t active = history_.active().size();
  const bool paper = tactics_ == Tactics::paper;
  Buffers before = buffers();
  if (split.poised.empty() ||
      of_step_.test(
          "end or go on",
          {{"done with the phase", split.waiting.size()},
           Relation::at_least,
           {paper ? "not done" : "16 * those not done",
            split.poised.size() * (paper ? 1 : greedy_waiting_ratio)}},
          "So many are done with the phase that the rest are erased.",
          "Too many have a critical event before the end of the phase, so they take it.")) {
    for (const auto& [p, cell] : split.poised) c_.erase(p);
    history_.update_active(c_);
    if (!split.poised.empty())
      note_step(std::move(snapshot), std::move(before),
                {.move = PhaseStep::Kind::erase, .behind = split.poised.size()});
    return false;
  }

  const NextEvents next(c_, std::move(split.poised));
  if (snapshot) snapshot->next = next.listed(c_);
  ++critical_;
  ++phase_.steps;
  const std::size_t high_before = phase_.high_contention_steps;
  const StepPlan plan = choose(next, paper ? std::span<const ProcessId>() : split.waiting, active);
  for (const ProcessId p : split.waiting) {
    if (!plan.kept[index(p)]) c_.erase(p);  // Lemma 2
  }
  const std::vector<ProcessId> seen = append_next_events(c_, next, plan);
  roll_forward(c_, seen);
  if (!seen.empty()) phase_.finished = seen.front();
  history_.update_active(c_);

  const bool high = phase_.high_contention_steps > high_before;
  if (snapshot && plan.drawing) snapshot->graphs = {*plan.drawing};
  if (!paper) require_turan(plan, of_step_);
  if (phase_.kind != PhaseKind::comparison)
    of_step_.reach((phase_.kind == PhaseKind::read ? read_case : high ? high_case : low_case).name);
  note_step(std::move(snapshot), std::move(before),
            {phase_.kind == PhaseKind::read ? PhaseStep::Kind::read
             : high                         ? PhaseStep::Kind::high_contention
                                            : PhaseStep::Kind::low_contention,
             next.accesses()});
  return true;
}

StepPlan Phases::choose(const NextEvents& next, std::span<const ProcessId> waiting,
                        std::size_t active) {
  const bool paper = tactics_ == Tactics::paper;
  const auto n = static_cast<double>(active);
  const auto all = [&](Treatment t) { return std::vector<Treatment>(next.size(), t); };
  if (phase_.kind == PhaseKind::read) {
    StepPlan plan = make_plan(c_, next, all(Treatment::share), waiting);
    if (paper)
      of_step_.require(
          "read phase (5)",
          {{"kept", plan.kept_count}, Relation::at_least, {"(n - 1) / 10", (n - 1) / 10}},
          "A read conflicts with at most two processes, so by Turán's theorem a constant share of "
          "the n survive.");
    return plan;
  }

  constexpr std::string_view low_contention =
      "The processes go to many different cells, so each cell keeps one of them.";
  constexpr std::string_view high_contention =
      "Many processes go to one cell, so just those are kept.";
  const std::size_t busiest = next.busiest();
  const double threshold = std::sqrt(n / 2);
  std::optional<StepPlan> plan;
  if (!paper) {
    plan = make_plan(c_, next, all(Treatment::separate), waiting);
    if (!of_step_.test("low or high",
                       {{"kept with one for each cell", plan->kept_count},
                        Relation::at_least,
                        {"going to the busiest cell", next[busiest].contenders.size()}},
                       low_contention, high_contention))
      plan.reset();
  } else if (of_step_.test("low or high",
                           {{"cells about to be accessed", next.size()},
                            Relation::at_least,
                            {"sqrt(n / 2)", threshold}},
                           low_contention, high_contention)) {
    plan = make_plan(c_, next, all(Treatment::separate_one));
  }
  if (!plan) {
    std::vector<Treatment> treatments = all(Treatment::drop);
    treatments[busiest] = phase_.kind == PhaseKind::write ? Treatment::pile : Treatment::order;
    plan = make_plan(c_, next, std::move(treatments));
    ++phase_.high_contention_steps;
  }
  // This is the bound that the paper derives. Its rounded form in (5) needs two critical events.
  if (paper)
    of_step_.require("write phase (5)",
                     {{"kept", plan->kept_count},
                      Relation::at_least,
                      {"sqrt(n / 2) / (2 * critical events + 1)",
                       threshold / static_cast<double>(2 * critical_ + 1)}},
                     "In either case about the square root of the n processes survive.");
  return std::move(*plan);
}

Buffers Phases::buffers() const {
  Buffers all;
  if (history_.active().size() > most_in_a_snapshot || steps_.size() == most_noted_steps_per_phase)
    return all;
  for (const ProcessId p : history_.active()) {
    if (c_.status(p) != Status::invisible) continue;
    std::vector<CellId>& cells = all.emplace_back(p, std::vector<CellId>()).second;
    for (const BufferedWrite& write : c_.processor(p).buffer) cells.push_back(write.cell);
  }
  return all;
}

void Phases::note_step(std::optional<StageSnapshot> snapshot, Buffers buffers, PhaseStep step) {
  const Checkpoint begin = std::exchange(step_begin_, Checkpoint::of(c_));
  if (!snapshot || steps_.size() == most_noted_steps_per_phase) return pass_reasoning_to_phase();
  History::close_snapshot(*snapshot, c_, begin);
  step.snapshot = std::move(*snapshot);
  step.survivors = history_.active().size();
  steps_.emplace_back(begin.length, Stage{.step = std::move(step),
                                          .buffers = std::move(buffers),
                                          .reasoning = std::exchange(of_step_, {})});
}

// A phase may have a step for each cell of an array, so it lists only its first inequalities.
void Phases::pass_reasoning_to_phase() {
  if (of_phase_.inequalities.size() >= most_noted_steps_per_phase) {
    unlisted_inequalities_ += of_step_.inequalities.size();
    of_step_.inequalities.clear();
  }
  of_phase_.append(std::exchange(of_step_, {}));
}

// Conditions (1) to (4) of the read and write phases, and (1) to (6) of the third.
void Phases::audit(Conditions conditions, std::optional<ProcessId> exposed) {
  if (!audit_) return;
  const Invisibility found =
      check_invisibility(program_, c_.moves(0, c_.length()), conditions, exposed);
  require(!found.violation, found.violation.value_or(""));
  add_cases(audited_, found.cases);
  for (const auto& [p, participant] : found.participants) {
    require(participant.finished == (c_.status(p) == Status::finished), "Fin(E)");
    require(participant.critical == c_.critical_events(p), "its count of critical events");
    if (participant.finished) continue;
    if (p == exposed) {
      require(tactics_ == Tactics::greedy || participant.critical == critical_ + phase_.steps,
              "condition (3) of the regularization phase");
      continue;
    }
    require(participant.fences + participant.comparisons == drains_, "the count of fences");
    require(tactics_ == Tactics::greedy || participant.critical == critical_,
            "condition (2): all survivors have the same number of critical events");
  }
}

}  // namespace adversary::fences
