#include "adversary/analysis.h"

#include <sstream>

#include "algorithms/catalogue.h"
#include "constructions/list.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/recover.h"
#include "constructions/toolkit/bridge.h"
#include "lib/base/threads.h"
#include "lib/hunt/hunt.h"
#include "lib/math/permutations.h"
#include "lib/render/exports.h"
#include "lib/render/selection.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "lib/viewer/viewer.h"

namespace adversary::toolkit {
namespace {

void require_between(std::string_view what, std::uint64_t number, std::uint64_t least,
                     std::uint64_t most) {
  if (number < least || number > most)
    throw Error(std::string(what) + " must be from " + std::to_string(least) + " to " +
                std::to_string(most));
}

// Does the work under the limits and on the threads, and throws only Error.
template <typename Work>
auto limited(const Limits& limits, std::size_t threads, Work work) {
  constexpr std::size_t most_threads = 4096;
  require_between("threads", threads, 0, most_threads);
  const Budget budget = budget_of(limits);
  decltype(work(budget)) result;
  translating_errors([&] { with_threads(threads, [&] { result = work(budget); }); });
  return result;
}

search::Scope scope_of(const SearchOptions& options, const Limits& limits, const Budget& budget) {
  require_between("passages", options.passages.value_or(1), 1, 1U << 20);
  require_between("max_states", options.max_states, 1, 1U << 31);
  require_between("max_buffer", options.max_buffer, 1, 1U << 10);
  require_between("max_values", options.max_values, 1, 1U << 24);
  search::Scope scope{.memory = enumerator<MemoryModel>(options.memory, memory_names),
                      .passages = options.passages,
                      .max_states = options.max_states,
                      .max_buffer = options.max_buffer,
                      .max_values = options.max_values,
                      .budget = budget};
  if (limits.mebibytes) scope.max_memory = std::min(*limits.mebibytes, UINT64_MAX >> 20) << 20;
  return scope;
}

ProgramPtr with_free_coins(const Lock& lock) {
  return with_coins(lock.parts().program, std::nullopt);
}

Finding finding_of(search::Verdict& verdict, const Budget& budget) {
  Finding finding{std::string(name(verdict.outcome)),
                  verdict.states,
                  {verdict.bounds_touched.begin(), verdict.bounds_touched.end()},
                  {verdict.assumed.begin(), verdict.assumed.end()}};
  if (verdict.witness)
    finding.outcome = finding.execution.emplace(execution_of(std::move(*verdict.witness), budget))
                          .confirmed.outcome;
  return finding;
}

template <typename Ask>
auto asking_bound(std::string_view construction, const std::optional<std::string>& adaptivity,
                  Ask ask) {
  const Adversary& adversary =
      constructions()[enumerator<std::size_t>(construction, construction_names())];
  if (adaptivity && !adversary.assumes_adaptivity)
    throw Error("this theorem assumes no adaptivity");
  try {
    return translating_errors([&] { return ask(adversary.bound(adaptivity)); });
  } catch (const std::invalid_argument& error) {
    throw Error(error.what());
  } catch (const TooLarge& error) {
    throw LimitReached(error.what());
  }
}

}  // namespace

CheckResult check(const Lock& lock, const CheckOptions& options, const Limits& limits) {
  search::Properties properties = search::Properties::none();
  properties.crashes = options.crashes;
  for (const std::string& word : options.properties)
    properties[enumerator<search::Property>(word, search::property_names)] = true;
  return limited(limits, options.search.threads, [&](const Budget& budget) {
    const search::Scope scope = scope_of(options.search, limits, budget);
    const ProgramPtr program = with_fences(with_free_coins(lock), has_buffers(scope.memory));
    search::Verdicts verdicts = search::check_each(program, scope, properties);
    search::Verdict& verdict = verdicts.first;
    CheckResult result{finding_of(verdict, budget)};
    for (auto& [property, own] : verdicts.each) {
      if (own.witness) certify_in_time(*own.witness, "", budget);
      result.verdicts.emplace(name(property), name(own.status));
    }
    if (!verdict.is_complete) return result;
    result.unreached.emplace();
    for (const std::uint32_t line : search::unreached_lines(*program, verdict))
      result.unreached->push_back(program->place(line));
    return result;
  });
}

WorstResult worst(const Lock& lock, std::string_view measure, const SearchOptions& options,
                  const Limits& limits) {
  const auto cost = enumerator<Cost>(measure, cost_names);
  return limited(limits, options.threads, [&](const Budget& budget) {
    search::Scope scope = scope_of(options, limits, budget);
    scope.passages = scope.passages.value_or(1);
    search::Worst found = adversary::hunt::worst(with_free_coins(lock), scope, cost);
    WorstResult result{finding_of(found.verdict, budget), found.unbounded, {}, found.maximum};
    if (result.outcome == name(Outcome::ok) && !found.unbounded) result.maximum = found.maximum;
    return result;
  });
}

HuntResult hunt(const Lock& lock, const HuntOptions& options, const Limits& limits) {
  const std::uint64_t effort = std::min(options.effort, limits.max_steps.value_or(UINT64_MAX));
  require_between("effort", effort, 1, std::uint64_t{1} << 50);
  require_between("passages", options.passages, 1, 1U << 20);
  const auto memory = enumerator<MemoryModel>(options.memory, memory_names);
  const auto cost = enumerator<Cost>(options.measure, cost_names);
  return limited(limits, options.threads, [&](const Budget& budget) {
    adversary::hunt::Result found = adversary::hunt::hunt({with_free_coins(lock),
                                                           memory,
                                                           cost,
                                                           options.passages,
                                                           {},
                                                           effort,
                                                           options.seed,
                                                           true,
                                                           budget.without_step_limit()});
    const bool has_cycle = found.witness.cycle_start.has_value();
    Execution execution = execution_of(std::move(found.witness), budget);
    const bool is_ok = execution.confirmed.outcome == name(Outcome::ok);
    return HuntResult{std::move(execution),    found.found_by,
                      found.is_exact && is_ok, found.is_capped,
                      has_cycle && is_ok,      {found.assumed.begin(), found.assumed.end()}};
  });
}

Encoded encode(const Lock& lock, const std::vector<std::uint32_t>& order, const Limits& limits,
               std::string_view code) {
  const auto chosen = enumerator<metasteps::BitCode>(code, metasteps::code_names);
  return limited(limits, 0, [&](const Budget& budget) {
    const ProgramPtr& program = lock.parts().program;
    const metasteps::Construction made =
        metasteps::construct(program, order.empty() ? identity_order(program->n()) : order, budget);
    if (made.outcome == Outcome::limit)
      throw LimitReached("a limit was reached, so there is no encoding");
    if (made.outcome != Outcome::ok)
      throw Error("there is no encoding, as construct(\"metasteps\") shows " +
                  std::string(name(made.outcome)));
    const std::string bits = metasteps::encode(made, chosen).bits;
    return Encoded{metasteps::to_file(*program, bits, chosen), bits, made.cost};
  });
}

Recovered decode(const Lock& lock, std::string_view encoding, const Limits& limits) {
  return limited(limits, 0, [&](const Budget& budget) {
    const Lock::Parts& parts = lock.parts();
    try {
      metasteps::Recovery recovery = metasteps::recover(
          parts.program,
          parts.origin.empty() ? std::vector<Source>() : earlier_editions(parts.origin), encoding,
          budget);
      return Recovered{recovery.order, execution_of(std::move(recovery.witness), budget),
                       recovery.is_of_earlier_edition};
    } catch (const metasteps::InvalidEncoding& error) {
      throw Error(std::string("this is no valid encoding: ") + error.what());
    }
  });
}

std::string guarantee(std::string_view construction, const std::string& n,
                      const std::optional<std::string>& adaptivity) {
  return asking_bound(construction, adaptivity,
                      [&](const Bound& bound) { return bound.guarantee(n); });
}

Needed processes_needed(std::string_view construction, const std::string& cost,
                        const std::optional<std::string>& adaptivity) {
  const Threshold needed = asking_bound(construction, adaptivity,
                                        [&](const Bound& bound) { return bound.threshold(cost); });
  return {needed.n, needed.least};
}

std::string page(std::string_view witness, const Limits& limits) {
  return limited(limits, 0, [&](const Budget& budget) {
    std::ostringstream out;
    write_viewer(out, std::array{trace_in_text(witness, budget)});
    return out.str();
  });
}

std::string figure(std::string_view witness, std::string_view format, const Limits& limits) {
  const auto chosen = enumerator<Format>(format, format_names);
  return limited(limits, 0, [&](const Budget& budget) {
    const Trace trace = trace_in_text(witness, budget);
    std::ostringstream out;
    write_as(chosen, out, trace, select_steps(trace, {}));
    return out.str();
  });
}

}  // namespace adversary::toolkit
