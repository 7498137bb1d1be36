#include "lib/report/analyzer.h"

#include <fmt/core.h>

#include "lib/hunt/hunt.h"
#include "lib/language/compiler/compile.h"
#include "lib/machine/machine.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "lib/witness/breach.h"

namespace adversary::report {
namespace {

bool cycle_flips_coins(const Witness& witness) {
  if (!witness.cycle_start || !witness.program->first_use(Op::flip)) return false;
  Machine machine(witness.program, witness.memory);
  for (std::size_t at = 0; at < witness.moves.size(); ++at) {
    if (machine.apply(witness.moves[at]).op == Op::flip && at >= *witness.cycle_start) return true;
  }
  return false;
}

// Returns the total cost of one passage of each process, if each ran alone.
std::optional<std::uint64_t> total_alone(const Witness& witness, Cost measure,
                                         const Budget& budget) {
  std::uint64_t total = 0;
  for (std::uint32_t p = 0; p < witness.program->n(); ++p) {
    const Witness of_p{
        .program = witness.program, .memory = witness.memory, .victim = ProcessId{p}};
    const std::optional<Costs> alone = claims_made(of_p, [&] { budget.throw_if_halted(); }).solo;
    if (!alone) return std::nullopt;
    total += (*alone)[measure];
  }
  return total;
}

}  // namespace

ProgramPtr Analyzer::program(std::uint32_t n, bool keeps_fences,
                             std::optional<std::uint64_t> seed) const {
  return compile(
      options_.source,
      {.n = n, .params = options_.params, .keep_fences = keeps_fences, .coin_seed = seed});
}

std::string Analyzer::command(std::string_view name, std::optional<std::uint32_t> n,
                              const std::string& more) const {
  std::string text = fmt::format("adversary {} {}", name, shell_quoted(options_.lock));
  if (n) text += fmt::format(" -n {}", *n);
  for (const auto& [param, value] : options_.params)
    text += fmt::format(" --param {}={}", param, to_string(value));
  return more.empty() ? text : text + ' ' + more;
}

void Analyzer::verify(Evidence& evidence, const Witness& witness) const {
  constexpr std::size_t longest_shown = 100'000;
  evidence.memory = witness.memory;
  evidence.cycle_flips_coins = cycle_flips_coins(witness);
  if (witness.moves.size() <= longest_shown) {
    budget_.throw_if_halted();
    evidence.trace = std::make_shared<const Trace>(trace_of(witness));
    evidence.certified = evidence.trace->certified;
  } else {
    evidence.certified = certify(witness, {}, [&] { budget_.throw_if_halted(); });
  }
}

bool Analyzer::verify_breach(Evidence& evidence, const Witness& witness) const {
  const std::optional<Witness> cut = cut_at_breach(witness, [&] { budget_.throw_if_halted(); });
  if (!cut || !is_finding(cut->outcome)) return false;
  verify(evidence, *cut);
  return true;
}

Finding Analyzer::finding_of(const Witness& witness, std::string by, std::string command) const {
  Finding finding{std::move(by), witness.program->n(), {std::move(command)}};
  verify(finding.evidence, witness);
  return finding;
}

CostEntry Analyzer::hunted(Cost measure, std::uint32_t n) const {
  const std::uint64_t effort = options_.effort / (n <= 4 ? 4 : 1);
  CostEntry entry{
      n,
      {command("hunt", n, fmt::format("--cost {} --effort {} --no-exact", name(measure), effort))}};
  attempt(entry.evidence, [&] {
    const hunt::Result result = hunt::hunt({.program = program(n),
                                            .measure = measure,
                                            .effort = effort,
                                            .may_be_exact = false,
                                            .budget = budget_});
    verify(entry.evidence, result.witness);
    const Certified& certified = *entry.evidence.certified;
    if (is_finding(certified.outcome)) return;
    entry.is_unbounded = certified.unbounded;
    entry.is_assumed = !result.assumed.empty();
    if (entry.is_assumed) entry.evidence.message = under_assumption;
    entry.is_capped =
        !certified.unbounded && (result.is_capped || certified.outcome == Outcome::limit);
    if (entry.is_capped)
      entry.evidence.message = result.witness.limit.empty()
                                   ? "the effort allowed no longer execution"
                                   : std::string(lines_of(result.witness.limit).front());
    if (!certified.unbounded) entry.value = certified.cost[measure];
    if (certified.solo) entry.alone = (*certified.solo)[measure];
  });
  return entry;
}

std::vector<CostEntry> Analyzer::exact(Cost measure,
                                       const std::vector<std::uint32_t>& sizes) const {
  const search::Scope scope{.passages = 1, .max_states = states(4), .budget = budget_};
  std::vector<CostEntry> entries;
  std::string cut;
  std::uint64_t last_states = 0;
  for (const std::uint32_t n : sizes) {
    // Above 4 the sizes double, so only a tiny state space can still be searched at the next one.
    if (cut.empty() && n > 4 && last_states > scope.max_states / 1000)
      cut = "this N is beyond the effort of a search";
    CostEntry& entry = entries.emplace_back(CostEntry{n, {.message = cut}});
    if (!cut.empty()) continue;
    entry.evidence.command = command(
        "worst", n, fmt::format("--cost {} --max-states {}", name(measure), scope.max_states));
    attempt(entry.evidence, [&] {
      const search::Worst found = hunt::worst(program(n), scope, measure);
      if (found.verdict.outcome == Outcome::limit) {
        cut = "the search was cut short (" + *found.verdict.bounds_touched.begin() + ")";
        if (found.verdict.witness && verify_breach(entry.evidence, *found.verdict.witness)) return;
        throw CutShort(cut);
      }
      if (found.verdict.witness) verify(entry.evidence, *found.verdict.witness);
      entry.is_unbounded = found.unbounded;
      last_states = found.verdict.states;
      if (found.unbounded || is_finding(found.verdict.outcome)) cut = "a smaller N has settled it";
      if (found.verdict.outcome == Outcome::ok && !found.unbounded) entry.value = found.maximum;
      entry.is_assumed = !found.verdict.assumed.empty();
      if (entry.is_assumed) entry.evidence.message = under_assumption;
    });
  }
  return entries;
}

CostEntry Analyzer::forced(const Adversary& adversary, std::uint32_t n) const {
  const TheoremScope& scope = adversary.scope;
  const std::uint64_t steps = options_.effort / 20 + 1000;
  CostEntry entry{n,
                  {command(fmt::format("construct {}", adversary.name), n,
                           fmt::format("--max-steps {}", steps))}};
  attempt(entry.evidence, [&] {
    const ConstructionReport constructed =
        adversary.play(program(n, scope.needs_fences, 0), {.budget = budget_.with_steps(steps)});
    entry.guarantee = constructed.guarantee;
    if (constructed.witness.outcome == Outcome::limit) {
      if (verify_breach(entry.evidence, constructed.witness)) return;
      throw CutShort(constructed.witness.limit.empty()
                         ? fmt::format("it was cut short, after {} steps at most", steps)
                         : constructed.witness.limit);
    }
    verify(entry.evidence, constructed.witness);
    const Certified& certified = *entry.evidence.certified;
    if (certified.outcome != Outcome::ok) return;
    const bool is_total = adversary.kind == ConstructionKind::order;
    entry.value = is_total ? certified.total[scope.measure] : scope.forced_in(certified);
    if (is_total) {
      entry.alone = total_alone(constructed.witness, scope.measure, budget_);
    } else if (certified.alone && !scope.counts_cells) {
      entry.alone = scope.count_of(*certified.alone);
    }
    entry.is_capped = constructed.capped;
    if (constructed.capped) entry.evidence.message = "more --rounds may force more";
  });
  return entry;
}

}  // namespace adversary::report
