#include "lib/render/promela_values.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/language/compound.h"

namespace adversary::promela {
namespace {

// The number makes the name unique, also against those of Promela, C and pan. The user's text is
// only a reminder, so it may be cut to what SPIN's buffers hold.
std::string identifier(char kind, std::size_t number, std::string_view text) {
  std::string reminder(text.substr(0, 40));
  std::ranges::replace_if(
      reminder, [](char c) { return !is_alphanumeric(c); }, '_');
  return fmt::format("{}{}_{}", kind, number, reminder);
}

}  // namespace

void not_covered(Position at, std::string_view what) {
  refuse(at, fmt::format("the lock uses {}, which the export to Promela does not cover", what));
}

Values::Values(const Code& code) : code_(code) {
  const auto note = [&](Value value) {
    if (value.kind != Value::Kind::symbol) return;
    const std::string name = to_string(value);
    macros_.try_emplace(name, identifier('c', macros_.size(), name));
  };
  for (const Variable& v : code.variables) std::ranges::for_each(v.domain.constants, note);
  for (const Instruction& i : code.instructions) {
    if (i.kind == Instruction::Kind::fail) continue;  // Its operand is a message.
    for (const Operand* o : {&i.a, &i.b, &i.c}) note(o->value);
    if (i.op != Op::cas2) continue;
    for (const Operand* pair : {&i.b, &i.c}) std::ranges::for_each(items(pair->value), note);
  }
  most_ = INT32_MAX - 3 - std::ssize(macros_);
}

std::string Values::definitions() const {
  std::string out = fmt::format("#define MOST {}\n", most_);
  std::int64_t number = most_;
  for (const char* macro : {"NIL", "FALSE", "TRUE"})
    out += fmt::format("#define {} {}\n", macro, ++number);
  for (const auto& [name, macro] : macros_) out += fmt::format("#define {} {}\n", macro, ++number);
  return out;
}

std::string Values::spelling(Value value) const {
  if (value.kind == Value::Kind::nil) return "NIL";
  if (value.kind == Value::Kind::boolean) return value.number != 0 ? "TRUE" : "FALSE";
  if (value.kind == Value::Kind::symbol) return macros_.at(to_string(value));
  return value.number < 0 ? fmt::format("({})", value.number) : to_string(value);
}

std::string Values::literal(Value value, Position at) const {
  if (value.kind > Value::Kind::symbol) not_covered(at, "tuples or sets");
  if (value.is_integer() && (value.number < -most_ || value.number > most_)) {
    refuse(at, fmt::format("{} does not fit in Promela's 32-bit integers", value.number),
           fmt::format("the model holds -{0}..{0}", most_));
  }
  return spelling(value);
}

std::string Values::operand(const Operand& o, Position at) const {
  if (o.kind == Operand::Kind::self) return "_pid";
  return o.is_register() ? register_name(o.number) : literal(o.value, at);
}

// Only values that the model holds need a test: it makes no tuple, and no integer beyond MOST.
std::string Values::within(const std::string& value, const Domain& domain) const {
  const std::int64_t low = std::max(domain.low, -most_);
  const std::int64_t high = std::min(domain.high, most_);
  std::string test;
  if (low <= high) {
    test = fmt::format("{1} <= {0} && {0} <= {2}", value, spelling(Value::integer(low)),
                       high == most_ ? "MOST" : spelling(Value::integer(high)));
  }
  for (const Value constant : domain.constants)
    test += fmt::format("{}{} == {}", test.empty() ? "" : " || ", value, spelling(constant));
  return test.empty() ? "false" : test;
}

std::string Values::array_name(std::size_t variable) const {
  return identifier('s', variable, code_.variables[variable].name);
}

std::string Values::register_name(std::uint32_t number) const {
  const auto named = code_.register_names.find(number);
  return identifier('r', number, named == code_.register_names.end() ? "tmp" : named->second);
}

}  // namespace adversary::promela
