// The reports and the bounds of `rmr` and `adaptive`.
#pragma once

#include "constructions/proof/adversary.h"

namespace adversary::regular {

Adversary rmr_entry();
Adversary adaptive_entry();

}  // namespace adversary::regular
