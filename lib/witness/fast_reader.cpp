#include "lib/witness/fast_reader.h"

#include <algorithm>

namespace adversary {
namespace {

// Each function consumes one token from the front of the line, if that token is there.
class LineScanner {
 public:
  explicit LineScanner(std::string_view line) : rest_(line) {}

  bool is_only(std::string_view text) const { return rest_ == text; }

  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  std::optional<std::int64_t> whole_number() {
    constexpr std::size_t most_digits = 18;
    const std::size_t digits = length_of([](char c) { return c >= '0' && c <= '9'; });
    if (digits == 0 || digits > most_digits || (digits > 1 && rest_[0] == '0')) return std::nullopt;
    std::int64_t number = 0;
    for (const char digit : rest_.substr(0, digits)) number = 10 * number + (digit - '0');
    rest_.remove_prefix(digits);
    return number;
  }

  // It accepts only printable ASCII without escapes.
  std::optional<std::string_view> string() {
    if (!take("\"")) return std::nullopt;
    const std::string_view text = rest_.substr(
        0, length_of([](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }));
    rest_.remove_prefix(text.size());
    return take("\"") ? std::optional(text) : std::nullopt;
  }

  std::optional<Value> value() {
    if (take("null")) return Value::nil();
    if (take("true")) return Value::boolean(true);
    if (take("false")) return Value::boolean(false);
    const std::optional<std::int64_t> number = whole_number();
    return number ? std::optional(Value::integer(*number)) : std::nullopt;
  }

 private:
  template <typename Test>
  std::size_t length_of(Test belongs) const {
    return std::ranges::find_if_not(rest_, belongs) - rest_.begin();
  }

  std::string_view rest_;
};

}  // namespace

std::optional<StepLine> parse_step_fast(std::string_view line) {
  LineScanner scanner(line);
  const auto p = scanner.take("{\"p\":") ? scanner.whole_number() : std::nullopt;
  const auto word = p && scanner.take(",\"op\":") ? scanner.string() : std::nullopt;
  const auto op = word ? std::ranges::find(op_names, *word) : op_names.end();
  if (op == op_names.end() || *p > max_processes) return std::nullopt;

  StepLine step{static_cast<ProcessId>(*p), static_cast<Op>(op - op_names.begin())};
  // A key may be absent, but if it is there then its value must parse.
  const bool is_valid = (!scanner.take(",\"var\":") || (step.var = scanner.string())) &&
                        (!scanner.take(",\"value\":") || (step.value = scanner.value())) &&
                        (!scanner.take(",\"line\":") || (step.line = scanner.whole_number())) &&
                        (!scanner.take(",\"file\":") || (step.file = scanner.string()));
  if (!is_valid || !scanner.is_only("}")) return std::nullopt;
  return step;
}

}  // namespace adversary
