// The induction steps as printed, with their thresholds and their inequalities.
#include <algorithm>
#include <cmath>

#include "constructions/regular/bound.h"
#include "constructions/regular/induction.h"

namespace adversary::regular {
namespace {

// The words for the constants of Lemma 5.7, which depend on rolled_per_cell().
struct LemmaWording {
  std::string_view few_cells;
  std::string_view why_few_cells;
  std::string_view degree;
  std::string_view independent;
  std::string_view why_few_rolled;
};
constexpr LemmaWording printed_wording{
    "n / (6 log n)",
    "A cell is contended if at least 6 log^2 n critical events access it, so few cells can be.",
    "12 log^2 n", "(n - 1) / (2 (12 log^2 n + 1))",
    "At most two processes are rolled forward for each contended cell."};
constexpr LemmaWording cas2_wording{
    "n / (12 log n)",
    "With cas2, a cell is contended if at least 12 log^2 n critical events access it, so few cells "
    "can be.",
    "24 log^2 n", "(n - 1) / (2 (24 log^2 n + 1))",
    "With cas2, at most four processes are rolled forward for each contended cell."};

struct PlayedStep {
  StepSummary summary;
  std::size_t kept = 0;  // These took their next critical event.
  std::size_t promoted = 0;
  // The most critical events, with `try` and `enter`, of a process that was rolled forward.
  double costliest = 0;
};

PlayedStep play_treatments(const InductionStep& step, Strategy strategy,
                           std::vector<Treatment> treatments) {
  const ErasableComputation& c = step.computation;
  const std::size_t promoted_before = c.promoted().size();
  const StepPlan plan = make_plan(c, step.next, std::move(treatments));
  const std::size_t most_successes = play(step, plan).value_or(0);

  PlayedStep played{{strategy, plan.vertices, plan.edges, plan.drawing, most_successes},
                    plan.kept_count,
                    c.promoted().size() - promoted_before};
  for (const ProcessId p : std::span(c.promoted()).last(played.promoted)) {
    played.costliest = std::max(played.costliest, c.critical_events(p) + 2.0);
  }
  return played;
}

Comparison::Side average_degree(const StepSummary& summary) {
  const auto vertices = static_cast<double>(summary.vertices);
  return {"average degree", vertices == 0 ? 0 : 2 * static_cast<double>(summary.edges) / vertices};
}

StepSummary with_promise(const InductionStep& step, StepSummary summary, std::string_view name,
                         Comparison::Side survivors) {
  summary.promised = static_cast<std::size_t>(std::ceil(std::max(survivors.value, 0.0)));
  step.reasoning.require(
      name, {{"survivors", step.computation.invisible_count()}, Relation::at_least, survivors},
      "Enough of the n processes survive, each with one more critical event (Pr2).");
  return summary;
}

}  // namespace

StepSummary lemma_5_7(const InductionStep& step) {
  const NextEvents& next = step.next;
  const auto n = static_cast<double>(step.active);
  const double log_n = std::log2(n);
  const LockClass lock_class = class_of_comparisons(*step.program);
  const LemmaWording& words = lock_class == LockClass::with_cas2 ? cas2_wording : printed_wording;
  // The threshold rises with the number rolled forward for each cell, so that (5.158) stays as it
  // is.
  const double factor = 3.0 * rolled_per_cell(lock_class);
  const double threshold = factor * log_n * log_n;
  Reasoning& why = step.reasoning;
  why.require(
      "(5.51)",
      {{"critical events so far", step.events}, Relation::at_most, {"log n - 1", log_n - 1}},
      "The induction goes on while the n active processes have taken few critical events.");

  // V_HC (5.66), as far as next events access it, and P_HC (5.68).
  std::vector<bool> contended(next.size());
  double contended_cells = 0;
  std::size_t contenders = 0;
  for (std::size_t i = 0; i < next.size(); ++i) {
    std::size_t events = next[i].contenders.size();
    for (const auto& accessor : next[i].earlier) events += accessor.critical;
    if (static_cast<double>(events) < threshold) continue;
    contended[i] = true;
    ++contended_cells;
    contenders += next[i].contenders.size();
  }
  why.require("(5.67)",
              {{"contended cells", contended_cells},
               Relation::at_most,
               {words.few_cells, n / (factor * log_n)}},
              words.why_few_cells);

  const bool erasing =
      why.test("Case 1 or 2",
               {{"going to contended cells", contenders},
                Relation::less,
                {"half of those with a next event", static_cast<double>(next.processes()) / 2}},
               "Most processes go to quiet cells, so conflicts are rare. The adversary erases.",
               "Most processes go to a few contended cells. The adversary rolls their last writers "
               "forward.");
  std::vector<Treatment> treatments(next.size(), Treatment::drop);
  for (std::size_t i = 0; i < next.size(); ++i) {
    if (erasing && !contended[i]) treatments[i] = Treatment::separate;  // Case 1
    if (!erasing && contended[i]) treatments[i] = Treatment::order;     // Case 2
  }
  PlayedStep played = play_treatments(step, erasing ? Strategy::erase : Strategy::roll_forward,
                                      std::move(treatments));
  const double turan = (n - 1) / (2 * (2 * threshold + 1));
  if (erasing) {
    why.require("(5.72), premise",
                {average_degree(played.summary), Relation::at_most, {words.degree, 2 * threshold}},
                "A process at a quiet cell conflicts with few others.");
    why.require(
        "(5.72)",
        {{"independent set", played.kept}, Relation::at_least, {words.independent, turan}},
        "By Turán's theorem, a graph of such low degree has this many processes with no conflict.");
  }
  why.require(
      "(5.158)",
      {{"rolled forward", played.promoted}, Relation::at_most, {"n / (3 log n)", n / (3 * log_n)}},
      words.why_few_rolled);

  played.summary.costly_passage =
      played.promoted > 0 &&
      why.test("Pr1 or Pr2",
               {{"most events of one rolled forward", played.costliest},
                Relation::at_least,
                {"events so far + log n", step.events + log_n}},
               "One of them has paid the whole bound, so the proof ends.",
               "Each of them finished in few critical events, and so erased few others.");
  if (played.summary.costly_passage) return played.summary;
  return with_promise(
      step, played.summary, "(5.53)",
      {"the lesser bound of the two cases", std::min(n / 6 - n / (2 * log_n) - 0.5, turan)});
}

StepSummary lemma_6_1(const InductionStep& step) {
  const NextEvents& next = step.next;
  const double root = std::sqrt(static_cast<double>(step.active));

  Reasoning& why = step.reasoning;
  const bool erasing = why.test(
      "Case 1 or 2",
      {{"cells about to be accessed", next.size()}, Relation::at_least, {"sqrt n", root}},
      "The processes go to many different cells. The adversary keeps one for each, and erases.",
      "The processes go to few cells. The adversary keeps those at the busiest, and rolls "
      "forward.");
  std::vector<Treatment> treatments(next.size(),
                                    erasing ? Treatment::separate_one : Treatment::drop);
  if (!erasing) {
    treatments[next.busiest()] = Treatment::order;
    why.require("(6.64)",
                {{"going to the busiest cell", next[next.busiest()].contenders.size()},
                 Relation::greater,
                 {"sqrt n - 1", root - 1}},
                "By the pigeonhole principle, many of them go to one cell.");
  }
  const PlayedStep played = play_treatments(
      step, erasing ? Strategy::erase : Strategy::roll_forward, std::move(treatments));
  if (erasing) {
    why.require(
        "(6.25), premise",
        {average_degree(played.summary), Relation::at_most, {"2 (c + 1)", 2 * (step.events + 1)}},
        "Each process has c critical events so far, and so conflicts with few others.");
    why.require(
        "(6.25)",
        {{"independent set", played.kept},
         Relation::at_least,
         {"sqrt n / (2c + 3)", root / (2.0 * step.events + 3)}},
        "By Turán's theorem, a graph of such low degree has this many processes with no conflict.");
  }
  why.require("(6.106)", {{"rolled forward", played.promoted}, Relation::at_most, {"two", 2}},
              "At most two processes finish in a round, which keeps the contention low.");

  // The lemma holds for every k, and Pr2 is strongest at the least k for which Pr1 fails.
  const double k = played.costliest + 1;
  return with_promise(step, played.summary, "(6.7)",
                      {"min(sqrt n / (2c + 3), sqrt n - 2k - 3)",
                       std::min(root / (2.0 * step.events + 3), root - 2 * k - 3)});
}

}  // namespace adversary::regular
