// The cost that each lock claims, beside the cost that is measured.
#pragma once

#include "algorithms/claims.h"
#include "lib/base/budget.h"
#include "lib/witness/witness.h"

namespace adversary::sweep {

struct GrowthRow {
  std::string algorithm;
  std::string cost;
  std::string claimed;
  std::string setting;
  std::string measured;
  std::string fit;
  std::optional<bool> agrees;  // Nothing where there is no claim, or the measuring was cut short.
  Outcome outcome = Outcome::ok;
};

// One row or more for each cost claim in the lock's `about`.
std::vector<GrowthRow> measure_claims(const Source& lock, const Budget& budget);

}  // namespace adversary::sweep
