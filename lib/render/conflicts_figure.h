// Draws the conflict graphs of a proof's stages.
#pragma once

#include "lib/render/proof_notes.h"
#include "lib/render/sections.h"

namespace adversary::figures {

// Leaves out a graph that has no edge, or more vertices than a band has lanes.
Section draw_conflict_graphs(const std::vector<Stage>& stages);

}  // namespace adversary::figures
