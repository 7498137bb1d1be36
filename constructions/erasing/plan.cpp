#include "constructions/erasing/plan.h"

#include <algorithm>

#include "constructions/erasing/conflicts.h"
#include "constructions/proof/scope.h"

namespace adversary::erasing {
namespace {

bool keeps_all(Treatment t) { return t == Treatment::order || t == Treatment::pile; }
bool separates(Treatment t) { return t == Treatment::separate || t == Treatment::separate_one; }

void promote_writer(ErasableComputation& c, CellId cell) {
  if (const auto writer = c.invisible_writer(cell)) c.promote(*writer);
}

// Lets all the comparisons that would fail now do so, and then one succeed, until none is left.
// Each of them expects `alpha`, and the cell now holds another value, beta. A cas therefore fails.
// A cas2 that succeeds expects just these two values, so all the rest fail once the cell holds a
// third. Returns the number of successes, which is at most two: if nobody turns beta into a third
// value, everybody turns it into alpha, and so nobody may turn alpha into beta.
std::size_t append_after_success(ErasableComputation& c, CellId cell, Value alpha,
                                 std::vector<ProcessId> waiting) {
  const Value beta = c.value(cell);
  const auto would_store = [&](ProcessId p) {
    return stored_by(c.program(), c.poised(p), c.value(cell));
  };
  for (std::size_t successes = 0;; ++successes) {
    std::vector<ProcessId> succeeding;
    for (const ProcessId p : waiting) would_store(p) ? succeeding.push_back(p) : c.step(p);
    if (succeeding.empty()) return successes;
    if (successes + 1 == most_successes_of_cas2)
      refuse_toggle(c.program(), position_of(c.program(), c.state(succeeding.front())));

    auto chosen = std::ranges::find_if(succeeding, [&](ProcessId p) {
      const std::optional<Value> value = would_store(p);
      return value != alpha && value != beta;
    });
    if (chosen == succeeding.end()) chosen = succeeding.begin();
    c.step(*chosen);
    promote_writer(c, cell);
    succeeding.erase(chosen);
    waiting = std::move(succeeding);
  }
}

// Figure 5.8 orders the events: writes, failing comparisons, matching comparisons, then reads.
// Returns the number of comparisons that succeed.
std::size_t append_in_order(ErasableComputation& c, CellId cell,
                            const std::vector<ProcessId>& contenders) {
  std::vector<ProcessId> comparisons;
  std::vector<ProcessId> reads;
  for (const ProcessId p : contenders) {
    const Op op = c.poised(p).op;
    if (op == Op::write) {
      c.step(p);
    } else {
      (op == Op::read ? reads : comparisons).push_back(p);
    }
  }
  promote_writer(c, cell);  // LW(v)

  const Value alpha = c.value(cell);
  std::vector<ProcessId> matching;
  for (const ProcessId p : comparisons) {
    if (compares_with(c.poised(p), alpha)) {
      matching.push_back(p);
    } else {
      c.step(p);
    }
  }
  auto next = matching.begin();
  while (next != matching.end() && c.value(cell) == alpha) c.step(*next++);
  std::size_t successes = 0;
  if (c.value(cell) != alpha) {
    promote_writer(c, cell);  // SC(v)
    successes = 1 + append_after_success(c, cell, alpha, {next, matching.end()});
  }
  for (const ProcessId p : reads) c.step(p);
  return successes;
}

}  // namespace

StepPlan make_plan(const ErasableComputation& c, const NextEvents& next,
                   std::vector<Treatment> treatments, std::span<const ProcessId> waiting) {
  StepPlan plan{std::move(treatments), std::vector<bool>(c.program().n())};

  // The set K of (5.111): if all contenders for a cell are kept, its owner must be erased.
  std::vector<bool> killed(c.program().n());
  for (std::size_t i = 0; i < next.size(); ++i) {
    if (!keeps_all(plan.treatments[i])) continue;
    if (const auto home = c.invisible_home(next[i].cell, next[i].contenders.front())) {
      killed[index(*home)] = true;
    }
  }

  // The contenders for a separated cell form a clique (R2). Other contenders do not conflict at
  // their own cell, but need a vertex because they may conflict at another.
  ConflictGraph conflicts;
  std::vector<ConflictGraph::Clique> cliques(next.size());
  bool has_graph = false;
  for (std::size_t i = 0; i < next.size(); ++i) {
    const Treatment treatment = plan.treatments[i];
    if (treatment == Treatment::drop) continue;
    has_graph = has_graph || !keeps_all(treatment);
    if (separates(treatment)) cliques[i] = conflicts.new_clique();
    for (const ProcessId p : next[i].contenders) {
      if (killed[index(p)]) continue;
      conflicts.add(p, separates(treatment) ? cliques[i] : conflicts.new_clique());
      if (treatment == Treatment::separate_one) break;
    }
  }
  for (const ProcessId p : waiting) conflicts.add(p);

  for (std::size_t i = 0; i < next.size(); ++i) {
    if (plan.treatments[i] == Treatment::drop || keeps_all(plan.treatments[i])) continue;
    const NextEvents::CellGroup group = next[i];
    const auto home = c.invisible_home(group.cell, group.contenders.front());
    if (separates(plan.treatments[i])) {
      if (home) conflicts.join(*home, cliques[i]);                                            // R1
      for (const auto& earlier : group.earlier) conflicts.join(earlier.process, cliques[i]);  // R2
    } else if (const auto seen = home ? home : c.invisible_writer(group.cell)) {
      for (const ProcessId reader : group.contenders) conflicts.join(*seen, reader);
    }
  }

  ConflictGraph::Solution solution = std::move(conflicts).solve();
  for (const ProcessId p : solution.kept) plan.kept[index(p)] = true;
  plan.kept_count = solution.kept.size();
  plan.edges = solution.edges;
  if (has_graph) {
    plan.vertices = solution.vertices;
    plan.drawing = std::move(solution.drawing);
  }
  return plan;
}

void require_turan(const StepPlan& plan, Reasoning& reasoning) {
  if (plan.vertices == 0 || plan.edges == 0) return;
  const auto v = static_cast<double>(plan.vertices);
  reasoning.require(
      "Turán",
      {{"independent set", plan.kept_count},
       Relation::at_least,
       {"v^2 / (v + 2e)", v * v / (v + 2 * static_cast<double>(plan.edges))}},
      "Of v processes with e conflicts among them, so many can be kept with no conflict.");
}

std::vector<ProcessId> append_next_events(ErasableComputation& c, const NextEvents& next,
                                          const StepPlan& plan, std::size_t* most_successes) {
  for (std::size_t i = 0; i < next.size(); ++i) {
    for (const ProcessId p : next[i].contenders) {
      if (!plan.kept[index(p)]) c.erase(p);  // Lemma 5.1
    }
  }

  const auto promoted_before = static_cast<std::ptrdiff_t>(c.promoted().size());
  std::vector<ProcessId> kept;
  for (std::size_t i = 0; i < next.size(); ++i) {
    kept.clear();
    for (const ProcessId p : next[i].contenders) {
      if (plan.kept[index(p)]) kept.push_back(p);
    }
    if (kept.empty()) continue;
    if (plan.treatments[i] == Treatment::order) {
      const std::size_t successes = append_in_order(c, next[i].cell, kept);
      if (most_successes != nullptr) *most_successes = std::max(*most_successes, successes);
    } else {
      for (const ProcessId p : kept) c.step(p);
    }
  }
  return {c.promoted().begin() + promoted_before, c.promoted().end()};
}

}  // namespace adversary::erasing
