// Fits text into the room that a figure has for it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace adversary {

// Estimates the width generously, for the fonts of both SVG and TikZ.
double text_width(std::string_view text, double size = 10);

// Returns one line that fits the width. It ends in "..." if the text did not fit.
std::string shortened(std::string_view text, double width, double size);

// Breaks the text at spaces where it can. The last line is shortened if more would be needed.
std::vector<std::string> wrapped(std::string_view text, double width, double size,
                                 std::size_t most_lines);

}  // namespace adversary
