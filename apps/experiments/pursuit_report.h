// What a hunt tells its user.
#pragma once

#include "apps/pursuit/pursuit.h"
#include "lib/verify/replay.h"

namespace adversary {

// For a witness that shows a cost, and no finding. Returns the text, and adds the same to `json`.
std::string describe(const hunt::Game& game, const Pursuit& pursuit, const Certified& certified,
                     JsonObject& json);

// What a cost that was hunted owes to the lock's assumptions; empty if it has none.
std::string describe_assumptions(const Program& program, const Pursuit& pursuit);

}  // namespace adversary
