// The list of all constructions, from which the commands and the library take them.
#pragma once

#include <span>

#include "constructions/proof/adversary.h"

namespace adversary {

std::span<const Adversary> constructions();

std::vector<std::string_view> construction_names();

}  // namespace adversary
