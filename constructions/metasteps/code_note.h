// The data from which the page draws the counting argument and steps through the decoder.
#pragma once

#include "constructions/metasteps/construct.h"
#include "lib/base/json.h"

namespace adversary::metasteps {

// Returns the compact code of a finished construction, as notes/metasteps.md describes it. A long
// run gets only its length, and only a small n gets the code words of all orders.
JsonObject code_note(const Construction& construction, const Budget& budget);

}  // namespace adversary::metasteps
