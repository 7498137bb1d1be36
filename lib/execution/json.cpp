#include "lib/execution/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lib/language/compound.h"

namespace adversary {

std::string to_json(std::string_view text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) return '"' + std::string(text) + '"';
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string to_json(double number) { return nlohmann::json(number).dump(); }

std::string to_json(Value value) {
  if (value.kind == Value::Kind::nil) return "null";
  if (value.kind == Value::Kind::symbol) return to_json(to_string(value));
  if (value.kind < Value::Kind::tuple) return to_string(value);
  const std::string list = to_json(std::vector(items(value).begin(), items(value).end()));
  return value.kind == Value::Kind::tuple ? list : JsonObject().add_raw("set", list).text();
}

std::string to_json(ProcessId p) { return std::to_string(index(p)); }
std::string to_json(const JsonObject& object) { return object.text(); }

std::string to_json(const Costs& costs) {
  JsonObject object;
  for (std::size_t i = 0; i < cost_names.size(); ++i) object.add(cost_names[i], costs.counts[i]);
  return object.text();
}

JsonObject& JsonObject::add_raw(std::string_view key, std::string_view json) {
  if (!members_.empty()) members_ += ',';
  members_ += to_json(key);
  members_ += ':';
  members_ += json;
  return *this;
}

}  // namespace adversary
