// Converts between the types of the public headers and the internal ones.
#pragma once

#include <algorithm>

#include "adversary/adversary.h"
#include "lib/base/budget.h"
#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/language/value_table.h"
#include "lib/verify/replay.h"

namespace adversary {

struct Lock::Parts {
  std::shared_ptr<ValueTable> values;
  ProgramPtr program;
  Settings settings;
  std::string origin;  // This is a name or a path, or empty for a lock given as text.
};

inline Location location_of(const FilePosition& at) { return {at.file, at.line, at.column}; }

// Runs `work`, and turns the internal exceptions into those of the public interface.
template <typename Work>
auto translating_errors(Work work) {
  try {
    return work();
  } catch (const CutShort& error) {
    throw LimitReached(error.what());
  } catch (const Failure& error) {
    if (error.position() != nullptr)
      throw LocatedError(error.what(), location_of(*error.position()));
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

Budget::Limits budget_limits(const Limits& limits);
// The budget tells the receiver of progress if the limit on memory cannot be enforced.
Budget budget_of(const Limits& limits);

inline constexpr std::string_view memory_is_not_limited =
    "the limit on memory is not enforced, as this system does not tell how much is in use; only a "
    "search keeps to it, by its own count";

std::map<std::string, std::uint64_t> by_name(const Costs& costs);
Confirmation confirmation_of(const Certified& certified);

}  // namespace adversary
