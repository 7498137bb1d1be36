// The many ways in which papers write a bound, reduced to one.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace adversary {

// Makes "(N^2 log N)" of "Θ(N² lg N)", "O(N^2logN)" and "$O(N^{2} \log N)$". A word that is one of
// the names is left as it is.
std::string plain_spelling_of_law(std::string_view text, const std::set<std::string>& names);

}  // namespace adversary
