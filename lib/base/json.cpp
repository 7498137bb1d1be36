#include "lib/base/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace adversary {

std::string to_json(std::string_view text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) return '"' + std::string(text) + '"';
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string to_json(double number) { return nlohmann::json(number).dump(); }

std::string to_json(const JsonObject& object) { return object.text(); }

JsonObject& JsonObject::add_all(const JsonObject& more) {
  if (!members_.empty() && !more.members_.empty()) members_ += ',';
  members_ += more.members_;
  return *this;
}

JsonObject& JsonObject::add_raw(std::string_view key, std::string_view json) {
  if (!members_.empty()) members_ += ',';
  members_ += to_json(key);
  members_ += ':';
  members_ += json;
  return *this;
}

}  // namespace adversary
