#include "lib/base/numbers.h"

#include <locale>
#include <sstream>

namespace adversary {

template <>
std::optional<double> decimal<double>(std::string_view text) {
  if (text.starts_with('+') || text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
    return std::nullopt;
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  double number = 0;
  return in >> number && in.eof() ? std::optional(number) : std::nullopt;
}

}  // namespace adversary
