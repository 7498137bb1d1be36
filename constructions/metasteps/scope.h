// The locks to which Fan and Lynch's theorem applies, and the cost that it counts.
#pragma once

#include "constructions/proof/scope.h"

namespace adversary::metasteps {

inline constexpr TheoremScope scope{LockClass::read_write, Cost::state_change};

}  // namespace adversary::metasteps
