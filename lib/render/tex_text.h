// Turns any text into TeX that pdflatex sets as that text, with no package and its basic fonts.
#pragma once

#include <string>
#include <string_view>

namespace adversary {

// Returns the first UTF-8 character of a text that is not empty.
std::string_view first_character(std::string_view text);

// Returns whether the basic fonts have this character, which is not ASCII.
bool has_tex_form(std::string_view character);

// A character that the fonts lack is set as its code point, as in [U+4E2D].
std::string for_tex(std::string_view text);

}  // namespace adversary
