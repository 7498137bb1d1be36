// Expressions that need no process: the values in declarations, initial values, and `at`.
#pragma once

#include <functional>

#include "lib/language/tree.h"

namespace adversary {

// All of these throw Refusal.

// For a built-in function of values, its operator; refuses a wrong number of arguments.
std::optional<Operator> pure_function(const syntax::Expression& call);
std::vector<std::string> pure_function_names();
void expect_arguments(const syntax::Expression& call, std::size_t given, std::size_t wanted);

// It is given a name, or a field.
using Lookup = std::function<Value(const syntax::Expression& name)>;

Value evaluate(const syntax::Expression& e, const Lookup& lookup);
std::int64_t evaluate_integer(const syntax::Expression& e, const Lookup& lookup);

}  // namespace adversary
