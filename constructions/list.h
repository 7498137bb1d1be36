// The one list of all constructions, from which every door takes them.
#pragma once

#include <span>

#include "constructions/proof/adversary.h"

namespace adversary {

std::span<const Adversary> constructions();

std::vector<std::string_view> construction_names();

}  // namespace adversary
