// The order and the metasteps, as lines of a witness file.
#pragma once

#include <string>

#include "constructions/metasteps/construct.h"

namespace adversary::metasteps {

std::string order_annotation(const Construction& construction);
std::string metastep_annotation(const Construction& construction, MetastepId id);

}  // namespace adversary::metasteps
