// Hints for syntax from other languages, each giving the equivalent in ours.
#pragma once

#include "lib/language/source.h"

namespace adversary {

inline constexpr std::string_view range_form =
    "a range is written `a..b` and includes both ends, so n values are `0..n-1`";
inline constexpr std::string_view decrement_form =
    "write `x := x - 1`; on a shared cell that is two steps, and `fetch_add(X, -1)` is one, which "
    "returns the old value";

// Throws a SourceError with a hint if the word is a statement of another language.
void refuse_if_foreign(std::string_view word, Position position);

// Does the same if the text starts with a foreign operator. `before` is the previous token.
void refuse_if_foreign_sign(std::string_view text, std::string_view before, Position position);

// These return the hint, or nothing if the word is not known from another language.
std::string_view hint_for_keyword(std::string_view word);
std::string_view hint_for_function(std::string_view name);

}  // namespace adversary
