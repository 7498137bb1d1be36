// What a lock says of itself in its `about` block.
#pragma once

#include "lib/cost/costs.h"
#include "lib/language/source.h"
#include "lib/math/growth.h"

namespace adversary {

struct CostClaim {
  enum class Kind : std::uint8_t { worst, solo, amortized };

  Kind kind = Kind::worst;
  Cost measure = Cost::steps;
  std::string law;               // In N, in the contention k, or in the param K.
  std::optional<Growth> growth;  // In that letter; nothing for "unbounded".

  std::string subject() const;  // "amortized dsm"
};

struct LockClaims {
  std::string source;
  std::vector<std::string> properties;
  std::vector<std::string> memory;
  std::vector<CostClaim> costs;
  std::vector<std::string> checks;  // Arguments with which `check` is quick.
  std::string finding;              // Of a broken lock,
  std::string exposed_by;           // and the command that gives it.
};

// Throws InputError.
LockClaims claims_of(const Source& lock);

}  // namespace adversary
