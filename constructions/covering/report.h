// The report and the bound of `covering`.
#pragma once

#include "constructions/proof/adversary.h"

namespace adversary::covering {

Adversary entry();

}  // namespace adversary::covering
