// Aligned text for the terminal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace adversary {

// The first row is the heading. A column of numbers is aligned to the right, any other to the left.
std::string text_table(const std::vector<std::vector<std::string>>& rows);

// Breaks a paragraph at its spaces into lines of at most 100 characters, each with an indent.
std::string wrapped(std::string_view paragraph, std::string_view first_indent = "",
                    std::string_view later_indent = "");

}  // namespace adversary
