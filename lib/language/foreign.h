// What other languages have and ours has not, with the form that means the same here.
#pragma once

#include "lib/language/source.h"

namespace adversary {

inline constexpr std::string_view range_form =
    "a range is written `a..b` and includes both ends, so n values are `0..n-1`";
inline constexpr std::string_view decrement_form =
    "write `x := x - 1`; on a shared cell that is two steps, and `fetch_add(X, -1)` is one, which "
    "returns the old value";

// Throws a Refusal that shows the nearest form, if the word is such a statement.
void refuse_if_foreign(std::string_view word, Position position);

// Throws a Refusal, if the text begins with such a sign. `before` is the token before it.
void refuse_if_foreign_sign(std::string_view text, std::string_view before, Position position);

// These return the hint, or nothing if the word is not known from another language.
std::string_view hint_for_keyword(std::string_view word);
std::string_view hint_for_function(std::string_view name);

}  // namespace adversary
