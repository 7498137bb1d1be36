// The picture of a proof for print, drawn from the notes of its witness.
#pragma once

#include "lib/render/drawing.h"
#include "lib/render/selection.h"

namespace adversary {

// Returns at least one page. Throws InputError if the notes hold no proof, or none of these rounds.
std::vector<Drawing> draw_proof(const Trace& trace, const std::optional<Filter::Range>& rounds,
                                const Budget& budget);

}  // namespace adversary
