// Draws each stage of a proof as a band, which the lifelines of the processes cross.
#pragma once

#include "lib/render/proof_notes.h"
#include "lib/render/sections.h"

namespace adversary::figures {

// More processes than this would be specks, so a stage with more shows its counts.
inline constexpr std::size_t most_lanes = 64;

std::vector<Section> draw_rounds(const Trace& trace, const Stages& stages, const std::string& lock);

// Shows the last stage that lists stalled writers. The section has no block if none does.
Section draw_covered_cells(const std::vector<Stage>& stages);

// Returns "Round 2" or "Round 2, write".
std::string title_of(const Stage& stage);

}  // namespace adversary::figures
