// What other languages for locks have and ours has not.
#pragma once

#include "lib/language/source.h"

namespace adversary {

// Throws a Refusal that shows the nearest form, if the word is such a statement.
void refuse_if_foreign(std::string_view word, Position position);

}  // namespace adversary
