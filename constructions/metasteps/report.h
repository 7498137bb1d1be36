// What the commands say about a construction, an encoding and a decoding.
#pragma once

#include <string>

#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "lib/execution/json.h"

namespace adversary::metasteps {

std::string describe(const Construction& construction);
std::string describe(const Construction& construction, const Encoding& encoding);
std::string describe(const Decoded& decoded);

void add_keys(JsonObject& json, const Construction& construction);
// One object for each stage that finished, as `rounds`.
void add_stages(JsonObject& json, const Construction& construction);
void add_keys(JsonObject& json, const Construction& construction, const Encoding& encoding);

}  // namespace adversary::metasteps
