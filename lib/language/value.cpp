#include "lib/language/value.h"

#include "lib/base/json.h"
#include "lib/language/compound.h"

namespace adversary {

std::string to_string(Value value) {
  if (value.kind == Value::Kind::nil) return "nil";
  if (value.kind == Value::Kind::boolean) return value.number != 0 ? "true" : "false";
  if (value.kind == Value::Kind::integer) return std::to_string(value.number);
  if (value.kind == Value::Kind::symbol) return symbol_name(value);
  std::string text;
  for (const Value item : items(value)) text += (text.empty() ? "" : ", ") + to_string(item);
  return value.kind == Value::Kind::tuple ? '(' + text + ')' : '{' + text + '}';
}

std::string to_json(Value value) {
  if (value.kind == Value::Kind::nil) return "null";
  if (value.kind == Value::Kind::symbol) return to_json(to_string(value));
  if (value.is_integer()) return to_json(value.number);
  if (value.kind < Value::Kind::tuple) return to_string(value);
  const std::string list = to_json(std::vector(items(value).begin(), items(value).end()));
  return value.kind == Value::Kind::tuple ? list : JsonObject().add_raw("set", list).text();
}

std::string to_json(ProcessId p) { return std::to_string(index(p)); }

}  // namespace adversary
