// How a lock's values and names are spelt in Promela.
#pragma once

#include "lib/language/code.h"

namespace adversary::promela {

// Every value is one `int`. Non-integers are encoded above the range of the integers, and not below
// it, because SPIN's initializer lists take no minus sign.
class Values {
 public:
  explicit Values(const Code& code);

  // Defines NIL, FALSE, TRUE, a macro for each named constant, and MOST, the greatest integer.
  std::string definitions() const;

  // These throw SourceError, at the position, for a value that has no number.
  std::string literal(Value value, Position at) const;
  std::string operand(const Operand& o, Position at) const;

  // Returns a Promela condition that tests whether the value is in the domain.
  std::string within(const std::string& value, const Domain& domain) const;

  std::string array_name(std::size_t variable) const;
  std::string register_name(std::uint32_t number) const;

 private:
  std::string spelling(Value value) const;

  const Code& code_;
  std::map<std::string, std::string> macros_;  // Each named constant has a macro.
  std::int64_t most_ = 0;                      // The integers are -most_..most_.
};

// Throws SourceError.
[[noreturn]] void not_covered(Position at, std::string_view what);

}  // namespace adversary::promela
