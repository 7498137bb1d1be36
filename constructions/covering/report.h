// The construction's entry in the list, which holds all that it tells its user.
#pragma once

#include "constructions/proof/adversary.h"

namespace adversary::covering {

Adversary entry();

}  // namespace adversary::covering
