// Numbers as users type them.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lib/base/text_input.h"

namespace adversary {

// Returns nothing unless the whole text is one number that fits the type.
template <typename Number>
std::optional<Number> decimal(std::string_view text) {
  Number number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || stop != text.data() + text.size()) return std::nullopt;
  return number;
}

// libc++ has no from_chars for this type before its version 20.
template <>
std::optional<double> decimal<double>(std::string_view text);

// Reads a decimal number or a power such as 2^20. Returns nothing on other text or on overflow.
inline std::optional<std::uint64_t> decimal_or_power(std::string_view text) {
  const std::size_t caret = text.find('^');
  const auto base = decimal<std::uint64_t>(text.substr(0, caret));
  if (caret == std::string_view::npos || !base) return base;
  const auto exponent = decimal<std::uint8_t>(text.substr(caret + 1));
  if (!exponent) return std::nullopt;
  std::uint64_t power = 1;
  for (int i = 0; i < *exponent; ++i) {
    if (__builtin_mul_overflow(power, *base, &power)) return std::nullopt;
  }
  return power;
}

inline std::vector<std::string_view> list_items(std::string_view text) {
  return split_words(text, ",;");
}

}  // namespace adversary
