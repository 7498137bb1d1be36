// What the commands say about a construction, an encoding and a decoding.
#pragma once

#include <string>

#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/proof/adversary.h"
#include "lib/base/json.h"

namespace adversary::metasteps {

Adversary entry();

// Shows the progress line.
void show_stage(const Budget& budget, const Construction& so_far);

// Returns "2,0,1". An order of more than `most` processes is cut there, and ends in ",...".
std::string describe_order(const Order& order, std::size_t most);
std::string describe(const Construction& construction);
std::string describe(const Construction& construction, const Encoding& encoding);
std::string describe(const Decoded& decoded);

void add_keys(JsonObject& json, const Construction& construction);
void add_keys(JsonObject& json, const Construction& construction, const Encoding& encoding);

}  // namespace adversary::metasteps
