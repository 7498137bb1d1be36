#include "lib/search/state_space.h"

#include <fmt/core.h>

#include <utility>

#include <algorithm>
#include "lib/base/budget.h"
#include "lib/machine/monitor.h"

namespace adversary::search {

StateSpace::StateSpace(ProgramPtr program, const Scope& scope, Needs needs, Verdict& verdict)
    : program_(std::move(program)),
      searched_(needs.invariants && program_->is_watched() ? program_->watched() : program_),
      scope_(scope),
      budget_(scope.budget.or_steps(UINT64_MAX)),
      verdict_(verdict),
      transitions_(searched_, scope, verdict) {
  store_.insert({});
  graph_.add_node(0, 0);
  for (std::uint32_t p = 0; p < program_->n() && !verdict.witness; ++p) {
    if (transitions_.starts_at_fault(p)) found(0, Outcome::algorithm_error, ProcessId{p});
  }
  for (std::size_t i = 0; i < invariant_count(*searched_); ++i)
    invariants_.emplace_back(*searched_, i);
  state_.assign(program_->n(), 0);
  if (!verdict.witness && breaks_invariant()) found(0, Outcome::invariant_violated, std::nullopt);
  for (std::uint32_t node = 0; node < store_.size() && !verdict.witness && has_room(store_.size());
       ++node) {
    expand(node, needs);
    if (node % (1U << 18) == 0) budget_.show(fmt::format("{} states", store_.size()));
  }
  verdict.states = store_.size();
  verdict.is_whole = !verdict.witness && verdict.bounds_touched.empty();
  if (!verdict.witness && !verdict.bounds_touched.empty()) verdict.outcome = Outcome::limit;
}

bool StateSpace::has_room(std::uint32_t nodes, std::size_t more_bytes) const {
  if (budget_.halted()) {
    verdict_.bounds_touched.insert(std::string(reason(budget_.halt())));
    return false;
  }
  if (budget_.steps_taken() > budget_.most_steps()) {
    verdict_.bounds_touched.insert(
        fmt::format("--max-steps: more than {} steps", budget_.most_steps()));
    return false;
  }
  if (nodes > scope_.max_states) {
    verdict_.bounds_touched.insert(
        fmt::format("--max-states: more than {} states", scope_.max_states));
    return false;
  }
  if (more_bytes + store_.bytes() + graph_.bytes() + transitions_.bytes() > scope_.max_memory) {
    verdict_.bounds_touched.insert(
        fmt::format("--max-memory: more than {} MiB", scope_.max_memory >> 20));
    return false;
  }
  return true;
}

void StateSpace::expand(std::uint32_t node, Needs needs) {
  store_.load(node, program_->n(), state_);
  if (needs.edges) graph_.begin_edges();
  for (std::uint32_t p = 0; p < program_->n(); ++p) {
    for (std::size_t group = 0, groups = transitions_.groups(p, state_); group < groups; ++group) {
      const Transitions::Range moves = transitions_.of(p, group, state_);
      for (std::uint32_t label = moves.begin; label < moves.end && !verdict_.witness; ++label)
        follow(node, label, needs);
      if (verdict_.witness) return;
    }
  }
}

// With the ghost steps that follow it. Returns the last transition; null if a bound or an
// assumption stops one of them.
const Transition* StateSpace::make(std::uint32_t label) {
  for (std::uint32_t steps = 0; steps <= max_ghost_steps; ++steps) {
    const Transition& t = transitions_[label];
    const std::uint32_t p = index(t.move.process);
    if (t.slot >= state_.size()) state_.resize(t.slot + 1);
    undo_.emplace_back(p, std::exchange(state_[p], t.local_after));
    if (t.slot != 0) undo_.emplace_back(t.slot, std::exchange(state_[t.slot], t.cell_after));
    if (!t.leads_to_ghost) return &t;
    const Transitions::Range next = transitions_.of(p, 0, state_);
    if (next.begin == next.end) return nullptr;
    label = next.begin;
  }
  cut_ghost_code_short();
}

void StateSpace::follow(std::uint32_t node, std::uint32_t label, Needs needs) {
  budget_.count_steps(1);
  if (const Transition* last = make(label)) {
    const auto [target, is_new] = store_.insert(state_);
    if (is_new) graph_.add_node(node, label);
    if (needs.edges) graph_.add_edge({target, label});
    if (needs.exclusion && transitions_[label].event.op == Op::enter && breaks_exclusion()) {
      found(target, Outcome::exclusion_violated, std::nullopt);
    } else if (last->faults) {
      found(target, Outcome::algorithm_error, last->move.process);
    } else if (is_new && !invariants_.empty() && breaks_invariant()) {
      found(target, Outcome::invariant_violated, last->move.process);
    }
  }
  for (; !undo_.empty(); undo_.pop_back()) state_[undo_.back().first] = undo_.back().second;
}

bool StateSpace::breaks_invariant() {
  const Viewpoint view{[&](CellId cell) { return transitions_.value(cell, state_); },
                       [&](ProcessId q, std::uint32_t question) {
                         return answer_to(
                             *searched_, question, q,
                             transitions_.local(index(q), state_[index(q)]).processor.state);
                       }};
  return !std::ranges::all_of(invariants_, [&](InvariantTree& tree) { return tree.holds(view); });
}

bool StateSpace::breaks_exclusion() const {
  std::uint32_t inside = 0;
  for (std::uint32_t p = 0; p < program_->n(); ++p) {
    if (transitions_.local(p, state_[p]).section == Section::critical) ++inside;
  }
  return inside > program_->admits();
}

void StateSpace::found(std::uint32_t node, Outcome outcome, std::optional<ProcessId> victim) {
  verdict_.outcome = outcome;
  verdict_.witness = witness(graph_.path_to(node), outcome);
  verdict_.witness->victim = victim;
}

std::vector<const Transitions::Local*> StateSpace::locals(std::uint32_t node) const {
  std::vector<std::uint32_t> state;
  store_.load(node, program_->n(), state);
  std::vector<const Transitions::Local*> result(program_->n());
  for (std::uint32_t p = 0; p < program_->n(); ++p) result[p] = &transitions_.local(p, state[p]);
  return result;
}

Witness StateSpace::witness(const Path& path, Outcome outcome) const {
  Witness result{
      .program = program_, .memory = scope_.memory, .made_by = "check", .outcome = outcome};
  result.moves.reserve(path.size());
  for (const Edge& edge : path) result.moves.push_back(transitions_[edge.label].move);
  return result;
}

}  // namespace adversary::search
