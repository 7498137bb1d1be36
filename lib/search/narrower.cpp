#include "lib/search/narrower.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/errors.h"
#include "lib/language/compiler/compile.h"

namespace adversary::search {

std::vector<Narrowing> narrower_searches(const ProgramPtr& program, const Scope& scope,
                                         const Properties& properties, const Verdict& cut) {
  constexpr std::uint32_t most_states = 200'000;
  std::vector<Narrowing> all;
  Scope narrow = scope;
  narrow.max_states = std::min(scope.max_states, most_states);
  const auto attempt = [&](const std::string& change, std::uint32_t n) {
    if (!all.empty() && all.back().states) return;
    Configuration configuration = program->configuration();
    configuration.n = n;
    try {
      const ProgramPtr smaller = compile_again(*program, configuration);
      const Verdict verdict =
          scope.budget.halted() ? Verdict{Outcome::limit} : check(smaller, narrow, properties);
      all.push_back({change, verdict.outcome == Outcome::limit ? std::nullopt
                                                               : std::optional(verdict.states)});
    } catch (const InputError&) {  // A lock need not exist at every N.
    }
  };
  const bool repeats = scope.passages_of(*program) != 1U;
  narrow.passages = 1;
  if (repeats) attempt("--passages 1", program->n());
  for (const std::uint32_t n : std::set<std::uint32_t, std::greater<>>{program->n() - 1, 2}) {
    if (n >= 2 && n < program->n())
      attempt(fmt::format("-n {}{}", n, repeats ? " --passages 1" : ""), n);
  }

  if (cut.caps_touched.contains(Cap::values))
    all.push_back({"an `assume` that caps the value, or a greater --max-values"});
  if (cut.caps_touched.contains(Cap::buffer))
    all.push_back({"a `fence` in each loop or passage that writes, or a greater --max-buffer"});
  if (cut.caps_touched.contains(Cap::states)) all.push_back({"a greater --max-states"});
  if ((cut.caps_touched.contains(Cap::memory) || scope.budget.halt() == Halt::memory) &&
      properties.needs_cycles())
    all.push_back({"--property exclusion, which keeps no edges"});
  return all;
}

}  // namespace adversary::search
