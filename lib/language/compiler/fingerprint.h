// A hash that identifies a lock's code.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Hashes the tokens of the lock's files and its param values to 16 hexadecimal digits. Comments,
// layout, paper line numbers and `about` do not count. Encodings store it, so it must not change.
std::string fingerprint(const Program& program);

}  // namespace adversary
