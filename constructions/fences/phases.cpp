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
  const auto note_phase = [&] {
    phase_.erased = c_.erased().size() - begin.erased;
    phase_.survivors = c_.invisible_count();
    history_.mark_stage(begin.length);
    stages_.push_back({round, phase_});
    for (auto& [position, step] : std::exchange(steps_, {})) {
      history_.mark_stage(position);
      stages_.push_back({round, phase_, std::move(step)});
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
  step_or_end(std::move(split));
  audit(Conditions::regular);
}

// L_1 .. L_m. p_max wrote last wherever writers met, so once it finishes nobody active is visible.
void Phases::regularization_phase() {
  std::optional<StageSnapshot> snapshot = history_.open_snapshot();
  const ProcessId p_max = history_.active().back();
  audit(Conditions::regular, p_max);
  c_.promote(p_max);
  std::size_t others = c_.invisible_count();
  roll_forward(c_, {p_max}, 0, [&] {
    ++phase_.steps;
    require(c_.invisible_count() + 1 >= std::exchange(others, c_.invisible_count()),
            "condition (7) of the regularization phase");
    audit(Conditions::regular, p_max);
  });
  phase_.finished = p_max;
  history_.update_active(c_);
  note_step(std::move(snapshot), {PhaseStep::Kind::roll_forward});
  audit(Conditions::regular);
}

// Gives each survivor its next critical event, or, if enough are waiting, erases those that are
// not and returns false.
bool Phases::step_or_end(Split split) {
  std::optional<StageSnapshot> snapshot = history_.open_snapshot();
  const std::size_t active = history_.active().size();
  const bool paper = tactics_ == Tactics::paper;
  if (split.waiting.size() >= split.poised.size() * (paper ? 1 : greedy_waiting_ratio)) {
    for (const auto& [p, cell] : split.poised) c_.erase(p);
    history_.update_active(c_);
    if (!split.poised.empty())
      note_step(std::move(snapshot),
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
  note_step(std::move(snapshot), {phase_.kind == PhaseKind::read ? PhaseStep::Kind::read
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
    require(!paper || static_cast<double>(plan.kept_count) >= (n - 1) / 10,
            "condition (5) of the read phase");
    return plan;
  }

  const std::size_t busiest = next.busiest();
  const double threshold = std::sqrt(n / 2);
  std::optional<StepPlan> plan;
  if (!paper) {
    plan = make_plan(c_, next, all(Treatment::separate), waiting);
    if (plan->kept_count < next[busiest].contenders.size()) plan.reset();
  } else if (static_cast<double>(next.size()) >= threshold) {
    plan = make_plan(c_, next, all(Treatment::separate_one));
  }
  if (!plan) {
    std::vector<Treatment> treatments = all(Treatment::drop);
    treatments[busiest] = phase_.kind == PhaseKind::write ? Treatment::pile : Treatment::order;
    plan = make_plan(c_, next, std::move(treatments));
    ++phase_.high_contention_steps;
  }
  // This is the bound that the paper derives. Its rounded form in (5) needs two critical events.
  require(!paper || static_cast<double>(plan->kept_count * (2 * critical_ + 1)) >= threshold,
          "condition (5) of the write phase");
  return std::move(*plan);
}

void Phases::note_step(std::optional<StageSnapshot> snapshot, PhaseStep step) {
  const Checkpoint begin = std::exchange(step_begin_, Checkpoint::of(c_));
  if (!snapshot || steps_.size() == most_noted_steps_per_phase) return;
  History::close_snapshot(*snapshot, c_, begin);
  step.snapshot = std::move(*snapshot);
  step.survivors = history_.active().size();
  steps_.emplace_back(begin.length, std::move(step));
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
