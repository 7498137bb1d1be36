// Checks a `cas2` against the definition of 2VCAS in section 5.5 of Kim's dissertation.
#pragma once

#include "lib/machine/machine.h"

namespace adversary {

// `step` is the `cas2` at which the process was poised, `event` is what the machine reports of it,
// and `after` is the machine once it is taken.
bool follows_two_valued_cas(const Step& step, const Event& event, const Machine& after);

}  // namespace adversary
