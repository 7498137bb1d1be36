// The locks of which Fan and Lynch speak, and what they count.
#pragma once

#include "constructions/proof/terms.h"

namespace adversary::metasteps {

inline constexpr Terms terms{LockClass::read_write, Cost::state_change};

}  // namespace adversary::metasteps
