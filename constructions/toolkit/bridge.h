// Converts between the types of the public headers and the internal ones.
#pragma once

#include <algorithm>

#include "adversary/adversary.h"
#include "lib/base/budget.h"
#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/verify/replay.h"

namespace adversary {

struct Lock::Parts {
  ProgramPtr program;
  std::uint64_t seed = 0;
  std::string origin;  // This is a name or a path, or empty for a lock given as text.
};

// Runs `work`, and turns the internal exceptions into those of the public interface.
template <typename Work>
auto translating_errors(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const CutShort& error) {
    throw LimitReached(error.what());
  } catch (const InvalidWitness& error) {
    throw Error(error.what());
  }
}

template <typename Enum, typename Names>
Enum enumerator(std::string_view word, const Names& names) {
  const auto found = std::ranges::find(names, word);
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  const std::string near = suggestion(word, {names.begin(), names.end()});
  throw Error("unknown name `" + std::string(word) + "`. " +
              (near.empty() ? "There are " + joined(names) : near));
}

// A budget that the caller's stop token interrupts for as long as any copy of this lives.
struct StoppableBudget {
  Budget budget;
  std::shared_ptr<void> listener;

  static StoppableBudget of(const Limits& limits);
};

std::map<std::string, std::uint64_t> by_name(const Costs& costs);
Confirmation confirmation_of(std::string_view witness);
// After a halt, keeps only as much of the witness as the budget's margin lets it verify.
Execution execution_of(Witness witness, const Budget& budget);

}  // namespace adversary
