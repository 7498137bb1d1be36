// What a lock says of itself in its `about` block.
#pragma once

#include "lib/cost/costs.h"
#include "lib/language/source.h"
#include "lib/language/value.h"
#include "lib/math/law.h"
#include "lib/schedule/crowd.h"

namespace adversary {

// What can be measured of a lock.
struct Quantity {
  enum class Kind : std::uint8_t { worst, solo, amortized, response, touched, space };

  Kind kind = Kind::worst;
  Cost measure = Cost::steps;  // Of the first three kinds.

  std::string text() const;  // "amortized dsm"
};

struct CostClaim {
  Quantity quantity;
  std::map<std::string, Value> params;  // With which it is made.
  std::string law_text;
  std::optional<Law> law;  // In N, the contention k and the params; nothing for "unbounded".
  std::string citation;    // Where a paper makes it.

  std::string subject() const;  // "amortized cc-wb with WIDE=true"
};

struct LockClaims {
  std::string source;
  std::vector<std::string> properties;
  std::vector<std::string> memory;
  std::vector<CostClaim> costs;
  Crowd::Kind contention = Crowd::Kind::total;  // What k means.
  std::vector<std::string> checks;              // Arguments with which `check` is quick.
  std::string finding;                          // Of a broken lock,
  std::string exposed_by;                       // and the command that gives it.
};

// Throws InputError.
LockClaims claims_of(const Source& lock);

}  // namespace adversary
