// Expressions that need no process: the values in declarations, and `at`.
#pragma once

#include <functional>

#include "lib/language/syntax.h"

namespace adversary {

// For min, max and the logarithms, their operator; refuses a wrong number of arguments.
std::optional<Operator> pure_function(const Source& source, const syntax::Expression& call);

using Lookup = std::function<Value(const syntax::Expression& name)>;

// Throws InputError where the expression has no value.
Value evaluate(const Source& source, const syntax::Expression& e, const Lookup& lookup);
std::int64_t evaluate_integer(const Source& source, const syntax::Expression& e,
                              const Lookup& lookup);

// As a declaration spells it.
std::string to_string(const Domain& domain);

}  // namespace adversary
