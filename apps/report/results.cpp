#include "apps/report/results.h"

#include <fmt/core.h>

#include <atomic>
#include <mutex>

#include "apps/report/analyzer.h"
#include "constructions/list.h"
#include "lib/base/threads.h"

namespace adversary::report {
namespace {

// With caches, without, and in the first other measure in which the lock claims a worst case.
std::vector<Cost> measures_for(const LockClaims& claims) {
  std::vector<Cost> measures = {Cost::cc_wb, Cost::dsm};
  for (const CostClaim& claim : claims.costs) {
    if (claim.quantity.kind == Quantity::Kind::worst && claim.params.empty() &&
        measures.size() < 3 && claim.quantity.measure != Cost::fences &&
        std::ranges::count(measures, claim.quantity.measure) == 0)
      measures.push_back(claim.quantity.measure);
  }
  return measures;
}

void take_sizes(Results& results, const Analyzer& analyzer) {
  std::exception_ptr first_refusal;
  for (const std::uint32_t n : {2U, 3U, 4U, 8U, 16U, 32U}) {
    try {
      const ProgramPtr program = analyzer.program(n);
      if (!results.program) results.program = program;
      results.sizes.push_back(n);
      results.cells.push_back(program->declared_cells());
    } catch (const InputError&) {  // A lock need not exist at every N.
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  if (!results.program) std::rethrow_exception(first_refusal);
}

std::string refusal_of(const Adversary& adversary, const Analyzer& analyzer, std::uint32_t n) {
  try {
    adversary.terms.require_of(*analyzer.program(n, adversary.terms.needs_fences, 0));
    return {};
  } catch (const InputError& error) {
    const std::string_view line = lines_of(error.what()).front();
    const std::size_t words = line.find("error: ");
    return std::string(words == std::string_view::npos ? line : line.substr(words + 7));
  }
}

}  // namespace

const Evidence* Results::decisive_finding() const {
  for (const MemoryVerdicts& on : correctness) {
    for (std::size_t concern = 0; concern < concerns.size(); ++concern) {
      const bool is_basic = concern < 2 || concern + 1 == concerns.size();
      const bool is_claimed = std::ranges::count(claims.memory, name(on.memory)) > 0 &&
                              std::ranges::count(claims.properties, concerns[concern]) > 0;
      // Against coins that it chooses, the adversary can keep up a livelock that has probability 0.
      const bool is_luck = (concern == 1 || concern == 2) && program->first_use(Op::flip);
      if (on.verdicts[concern].fails_at != 0 &&
          (is_claimed || (is_basic && !is_luck && on.memory == MemoryModel::atomic)))
        return &on.verdicts[concern].fault;
    }
  }
  std::vector<const CostEntry*> all;
  for (const MeasureCosts& of : costs) {
    for (const CostEntry& entry : of.hunted) all.push_back(&entry);
    for (const CostEntry& entry : of.exact) all.push_back(&entry);
  }
  for (const ProofCosts& of : proofs) {
    for (const CostEntry& entry : of.forced) all.push_back(&entry);
  }
  const auto fault = std::ranges::find_if(all, [](const CostEntry* entry) {
    return entry->evidence.shows_fault() && entry->evidence.memory == MemoryModel::atomic;
  });
  return fault == all.end() ? nullptr : &(*fault)->evidence;
}

Results analyze(const ReportOptions& options) {
  const Analyzer analyzer(options);
  Results results{.claims = claims_of(options.source),
                  .growth_command = analyzer.command("growth", std::nullopt),
                  .effort = options.effort};
  take_sizes(results, analyzer);
  const std::vector<std::uint32_t>& sizes = results.sizes;
  for (const MemoryModel memory :
       {MemoryModel::atomic, MemoryModel::tso, MemoryModel::tso_coalescing, MemoryModel::pso,
        MemoryModel::regular, MemoryModel::safe, MemoryModel::safe_overlap})
    results.correctness.push_back({memory});
  results.fences = {{MemoryModel::tso}, {MemoryModel::pso}};
  for (const Cost measure : measures_for(results.claims))
    results.costs.push_back({measure, std::vector<CostEntry>(sizes.size())});
  for (const Adversary& adversary : constructions()) {
    const std::string refusal = refusal_of(adversary, analyzer, sizes[0]);
    results.proofs.push_back(
        {&adversary, refusal, std::vector<CostEntry>(refusal.empty() ? sizes.size() : 0)});
  }

  std::vector<std::function<void()>> tasks;
  tasks.reserve(results.correctness.size() + results.fences.size() + results.costs.size());
  for (MemoryVerdicts& on : results.correctness)
    tasks.emplace_back([&] { on = analyzer.correctness(on.memory); });
  for (Fences& fences : results.fences)
    tasks.emplace_back([&] { fences = analyzer.fences(fences.memory, sizes[0]); });
  for (MeasureCosts& of : results.costs)
    tasks.emplace_back([&] { of.exact = analyzer.exact(of.measure, sizes); });
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    for (MeasureCosts& of : results.costs)
      tasks.emplace_back([&, i] { of.hunted[i] = analyzer.hunted(of.measure, sizes[i]); });
    for (ProofCosts& of : results.proofs) {
      if (of.refusal.empty())
        tasks.emplace_back([&, i] { of.forced[i] = analyzer.forced(*of.adversary, sizes[i]); });
    }
  }
  // In this order, so that a halt leaves what matters most.
  std::atomic<std::size_t> next = 0;
  std::mutex for_progress;
  on_all_threads(std::min(thread_count(), tasks.size()), [&](std::size_t /*thread*/) {
    for (std::size_t task = next++; task < tasks.size(); task = next++) {
      with_threads(1, tasks[task]);
      const std::scoped_lock one_at_a_time(for_progress);
      options.budget.show(fmt::format("{} of {} questions",
                                      std::min<std::size_t>(next, tasks.size()), tasks.size()));
    }
  });
  return results;
}

}  // namespace adversary::report
