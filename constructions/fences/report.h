// The report and the bound of `fences`.
#pragma once

#include "constructions/proof/adversary.h"

namespace adversary::fences {

Adversary entry();

}  // namespace adversary::fences
