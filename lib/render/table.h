// Aligned text for the terminal.
#pragma once

#include <string>
#include <vector>

namespace adversary {

// The first row is the heading. A column of numbers is aligned to the right, any other to the left.
std::string text_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace adversary
