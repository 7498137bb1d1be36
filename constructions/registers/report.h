// The report and the bound of `registers`.
#pragma once

#include "constructions/proof/adversary.h"

namespace adversary::registers {

Adversary entry();

}  // namespace adversary::registers
