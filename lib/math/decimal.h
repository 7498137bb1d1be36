// Numbers as users type them.
#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace adversary {

// Nothing unless the whole text is one number that fits the type.
template <typename Number>
std::optional<Number> decimal(std::string_view text) {
  Number number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || stop != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace adversary
