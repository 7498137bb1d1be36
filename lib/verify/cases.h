// What the audits of the proofs' invariants have in common.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace adversary {

// The first condition that does not hold, if any. The text starts with the condition's name.
using AuditViolation = std::optional<std::string>;

// Counts how often each condition's premise held. A count of 0 means that it held only vacuously.
using CaseCounts = std::map<std::string_view, std::uint64_t>;

inline void add_cases(CaseCounts& sum, const CaseCounts& more) {
  for (const auto& [condition, count] : more) sum[condition] += count;
}

}  // namespace adversary
