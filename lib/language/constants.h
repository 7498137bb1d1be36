// Evaluates the constant expressions in declarations. All functions here throw SourceError.
#pragma once

#include <functional>

#include "lib/language/tree.h"

namespace adversary {

// Returns the operator if the call is to a built-in function, and checks the argument count.
std::optional<Operator> pure_function(const syntax::Expression& call);
std::vector<std::string> pure_function_names();
void expect_arguments(const syntax::Expression& call, std::size_t given, std::size_t wanted);

// Gives the value of a name or field expression.
using Lookup = std::function<Value(const syntax::Expression& name)>;

Value evaluate(const syntax::Expression& e, const Lookup& lookup);

}  // namespace adversary
