// Draws Fan and Lynch's partial order of metasteps, and the table that encodes it.
#pragma once

#include "lib/render/proof_notes.h"
#include "lib/render/sections.h"

namespace adversary::figures {

// There must be a metastep to show.
std::vector<Section> draw_metasteps(const Metasteps& metasteps, const std::string& lock);

}  // namespace adversary::figures
