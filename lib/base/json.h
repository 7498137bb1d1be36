// Writes JSON objects, with keys in the order given.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adversary {

class JsonObject;

// Bytes that are no UTF-8 become U+FFFD.
std::string to_json(std::string_view text);
std::string to_json(double number);

std::string to_json(const JsonObject& object);

// JSON readers round integers beyond 2^53, so those are written as strings of digits.
template <std::integral T>
std::string to_json(T number) {
  if constexpr (std::same_as<T, bool>) {
    return number ? "true" : "false";
  } else {
    constexpr std::int64_t exact = std::int64_t{1} << 53;
    const bool fits = std::cmp_less_equal(number, exact) && std::cmp_greater_equal(number, -exact);
    return fits ? std::to_string(number) : '"' + std::to_string(number) + '"';
  }
}

template <typename T>
std::string to_json(const std::vector<T>& items);

template <typename T>
std::string to_json(const std::optional<T>& maybe) {
  return maybe ? to_json(*maybe) : "null";
}

template <typename T>
std::string to_json(const std::vector<T>& items) {
  std::string text = "[";
  for (const T& item : items) {
    if (text.size() > 1) text += ',';
    text += to_json(item);
  }
  return text + ']';
}

class JsonObject {
 public:
  template <typename T>
  JsonObject& add(std::string_view key, const T& value) {
    return add_raw(key, to_json(value));
  }
  // The value must already be JSON text.
  JsonObject& add_raw(std::string_view key, std::string_view json);

  // Appends all members of the other object.
  JsonObject& add_all(const JsonObject& more);

  std::string text() const { return '{' + members_ + '}'; }

 private:
  std::string members_;
};

}  // namespace adversary
