// A short name for what a lock says.
#pragma once

#include "lib/language/program.h"

namespace adversary {

// Sixteen hexadecimal digits, from the words of its files and the values of its params. Comments,
// layout, the paper's line numbers and `about` do not count. Encodings hold it, so it is as fixed
// as their format.
std::string fingerprint(const Program& program);

}  // namespace adversary
