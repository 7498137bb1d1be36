// The searches of a report: how far each property holds, and which fences that takes.
#include <fmt/core.h>

#include "apps/report/analyzer.h"
#include "lib/search/place_fences.h"

namespace adversary::report {
namespace {

constexpr std::size_t order = 3;
constexpr std::size_t errors = 4;
constexpr std::uint32_t few_values = 48;  // A counter without a bound then soon ends a search.

std::size_t concern_of(Outcome finding) {
  constexpr std::array findings = {Outcome::exclusion_violated, Outcome::no_progress,
                                   Outcome::starvation, Outcome::order_violated};
  return std::ranges::find(findings, finding) - findings.begin();
}

std::string scope_words(const search::Scope& scope) {
  return fmt::format("--memory {}{} --max-states {} --max-values {}", name(scope.memory),
                     scope.passages ? fmt::format(" --passages {}", *scope.passages) : "",
                     scope.max_states, scope.max_values);
}

void note_unreached(MemoryVerdicts& found, const std::vector<std::uint32_t>& lines) {
  if (!found.unreached) found.unreached = lines;
  std::erase_if(*found.unreached,
                [&](std::uint32_t line) { return !std::ranges::binary_search(lines, line); });
}

}  // namespace

std::uint64_t Analyzer::check_at(MemoryVerdicts& found, std::uint32_t n,
                                 std::optional<std::uint32_t> passages) const {
  const ProgramPtr lock = program(n, has_buffers(found.memory));
  const search::Scope scope{.memory = found.memory,
                            .passages = passages,
                            .max_states = states_on(found.memory),
                            .max_values = few_values,
                            .budget = budget_};
  const auto is_open = [&](std::size_t concern) {
    return found.verdicts[concern].fails_at == 0 && (concern != order || lock->has_doorway());
  };
  while (is_open(errors)) {
    std::vector<std::string_view> open;
    for (std::size_t concern = 0; concern < errors; ++concern) {
      if (is_open(concern)) open.push_back(concerns[concern]);
    }
    if (open.empty()) throw CutShort("every property has failed");
    const search::Verdict verdict =
        search::check(lock, scope, {is_open(0), is_open(1), is_open(2), is_open(order)});
    const std::string repeat =
        command("check", n, fmt::format("--property {} {}", joined(open, ","), scope_words(scope)));
    if (verdict.witness) {
      PropertyVerdict& broken = found.verdicts[concern_of(verdict.outcome)];
      verify(broken.fault, *verdict.witness);
      broken.fault.command = repeat;
      broken.fails_at = n;
      continue;
    }
    if (verdict.is_whole) note_unreached(found, search::unreached_lines(*lock, verdict));
    for (std::size_t concern = 0; concern < concerns.size(); ++concern) {
      PropertyVerdict& property = found.verdicts[concern];
      if (!is_open(concern)) continue;
      if (verdict.outcome != Outcome::ok) {
        property.searched.message = fmt::format("at N = {} the search was cut short ({})", n,
                                                *verdict.bounds_touched.begin());
        continue;
      }
      (passages ? property.holds_bounded_up_to : property.holds_up_to) = n;
      property.passages = passages.value_or(0);
      property.is_assumed = property.is_assumed || !verdict.assumed.empty();
      property.has_overlaps = property.has_overlaps || !verdict.overlapped.empty();
      property.searched = {repeat};
    }
    return verdict.outcome == Outcome::ok ? verdict.states : 0;
  }
  throw CutShort("an algorithm error or a false invariant ends the searches");
}

// N rises for as long as a search is whole: with any number of passages, and then with few.
MemoryVerdicts Analyzer::correctness(MemoryModel memory) const {
  constexpr std::uint32_t most_processes = 8;
  MemoryVerdicts found{memory};
  Evidence ending;
  attempt(ending, [&] {
    bool is_endless = true;
    std::uint64_t last = 0;
    std::uint64_t growth = 1;
    for (std::uint32_t n = 2; n <= most_processes; ++n) {
      budget_.throw_if_halted();
      try {
        // A search that would clearly be cut short is not begun.
        const bool may_fit = last * growth <= 2 * std::uint64_t{states_on(memory)};
        if (!may_fit && !is_endless) throw CutShort(fmt::format("N = {} is beyond the effort", n));
        std::uint64_t states = is_endless && may_fit ? check_at(found, n, std::nullopt) : 0;
        const bool goes_on_alike = states != 0 || !is_endless;
        is_endless = states != 0;
        if (states == 0 && n == 2 && !program(n)->is_one_time()) states = check_at(found, n, 2);
        if (states == 0 && !program(n)->is_one_time()) states = check_at(found, n, 1);
        if (states == 0) return;
        growth = goes_on_alike && last != 0 ? states / last : 1;
        last = states;
      } catch (const InputError&) {  // A lock need not exist at every N.
        if (found.verdicts[errors].searched.command.empty() && n < 4) continue;
        throw;
      }
    }
  });
  for (PropertyVerdict& property : found.verdicts) {
    if (!ending.message.empty()) property.searched.message = ending.message;
  }
  return found;
}

Fences Analyzer::fences(MemoryModel memory, std::uint32_t n) const {
  Fences found{memory};
  attempt(found.evidence, [&] {
    search::Scope scope{
        .memory = memory, .max_states = states(50), .max_values = few_values, .budget = budget_};
    const ProgramPtr lock = program(n, true);
    const auto place = [&] { return search::place_fences(lock, scope, {}, states(4)); };
    search::Placement placement = place();
    if (placement.verdict.outcome == Outcome::limit && !lock->is_one_time()) {
      scope.passages = 1;
      found.is_bounded = true;
      placement = place();
    }
    found.evidence.command = command("place-fences", n, scope_words(scope));
    if (placement.verdict.outcome == Outcome::limit)
      throw CutShort("the searches were cut short (" + *placement.verdict.bounds_touched.begin() +
                     ")");
    if (placement.verdict.witness) return verify(found.evidence, *placement.verdict.witness);
    for (const search::Placement::Fence& fence : placement.sets.at(0))
      verify(found.smallest
                 .emplace_back(Fences::Needed{fence.site.after.line,
                                              {found.evidence.command + " --witnesses fence"}})
                 .without,
             fence.without);
    found.sets = placement.sets.size();
    found.missing = placement.present.value().missing.size();
    if (!placement.verdict.assumed.empty())
      found.evidence.message = "it holds under the lock's assumption";
  });
  return found;
}

}  // namespace adversary::report
