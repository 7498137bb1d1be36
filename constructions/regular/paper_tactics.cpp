// The induction steps as printed, with their thresholds and their inequalities.
#include <algorithm>
#include <cmath>

#include "constructions/erasing/stop.h"
#include "constructions/regular/induction.h"

namespace adversary::regular {
namespace {

struct PlayedStep {
  StepSummary summary;
  std::size_t promoted = 0;
  // The most critical events, with `try` and `enter`, of a process that was rolled forward.
  double costliest = 0;
};

PlayedStep play_treatments(const InductionStep& step, Strategy strategy,
                           std::vector<Treatment> treatments) {
  const ErasableComputation& c = step.computation;
  const std::size_t promoted_before = c.promoted().size();
  const StepPlan plan = make_plan(c, step.next, std::move(treatments));
  play(step, plan);

  PlayedStep played{{strategy, plan.vertices, plan.edges, plan.drawing},
                    c.promoted().size() - promoted_before};
  for (const ProcessId p : std::span(c.promoted()).last(played.promoted)) {
    played.costliest = std::max(played.costliest, c.critical_events(p) + 2.0);
  }
  return played;
}

double average_degree(const StepSummary& summary) {
  if (summary.vertices == 0) return 0;
  return 2 * static_cast<double>(summary.edges) / static_cast<double>(summary.vertices);
}

StepSummary with_promise(const InductionStep& step, StepSummary summary, double survivors,
                         std::string_view claim) {
  summary.promised = static_cast<std::size_t>(std::ceil(std::max(survivors, 0.0)));
  require(step.computation.invisible_count() >= *summary.promised, claim);
  return summary;
}

}  // namespace

StepSummary lemma_5_7(const InductionStep& step) {
  const NextEvents& next = step.next;
  const auto n = static_cast<double>(step.active);
  const double log_n = std::log2(n);

  // V_HC (5.66), as far as next events access it, and P_HC (5.68).
  std::vector<bool> contended(next.size());
  double contended_cells = 0;
  std::size_t contenders = 0;
  for (std::size_t i = 0; i < next.size(); ++i) {
    std::size_t events = next[i].contenders.size();
    for (const auto& accessor : next[i].earlier) events += accessor.critical;
    if (static_cast<double>(events) < 6 * log_n * log_n) continue;
    contended[i] = true;
    ++contended_cells;
    contenders += next[i].contenders.size();
  }
  require(contended_cells <= n / (6 * log_n), "(5.67)");

  const bool erasing = 2 * contenders < next.processes();
  std::vector<Treatment> treatments(next.size(), Treatment::drop);
  for (std::size_t i = 0; i < next.size(); ++i) {
    if (erasing && !contended[i]) treatments[i] = Treatment::separate;  // Case 1
    if (!erasing && contended[i]) treatments[i] = Treatment::order;     // Case 2
  }
  PlayedStep played = play_treatments(step, erasing ? Strategy::erase : Strategy::roll_forward,
                                      std::move(treatments));
  require(average_degree(played.summary) <= 12 * log_n * log_n, "the degree bound for (5.72)");
  require(static_cast<double>(played.promoted) <= n / (3 * log_n), "(5.158)");

  if (played.costliest >= step.events + log_n) {  // Pr1
    played.summary.costly_passage = true;
    return played.summary;
  }
  return with_promise(
      step, played.summary,
      std::min(n / 6 - n / (2 * log_n) - 0.5, (n - 1) / (2 * (12 * log_n * log_n + 1))), "(5.53)");
}

StepSummary lemma_6_1(const InductionStep& step) {
  const NextEvents& next = step.next;
  const double root = std::sqrt(static_cast<double>(step.active));

  const bool erasing = next.size() * next.size() >= step.active;
  std::vector<Treatment> treatments(next.size(),
                                    erasing ? Treatment::separate_one : Treatment::drop);
  if (!erasing) {
    treatments[next.busiest()] = Treatment::order;
    require(static_cast<double>(next[next.busiest()].contenders.size()) > root - 1, "(6.64)");
  }
  const PlayedStep played = play_treatments(
      step, erasing ? Strategy::erase : Strategy::roll_forward, std::move(treatments));
  require(average_degree(played.summary) <= 2.0 * (step.events + 1), "the degree bound for (6.25)");
  require(played.promoted <= 2, "(6.106)");

  // The lemma holds for every k, and Pr2 is strongest at the least k for which Pr1 fails.
  const double k = played.costliest + 1;
  return with_promise(step, played.summary,
                      std::min(root / (2.0 * step.events + 3), root - 2 * k - 3), "(6.7)");
}

}  // namespace adversary::regular
