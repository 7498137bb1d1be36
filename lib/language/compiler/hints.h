// Advice that depends on the expression at fault. Following it must keep what the author meant.
#pragma once

#include "lib/language/compiler/scope.h"

namespace adversary {

// Whether it calls this primitive, and not a routine of the same name.
bool calls_primitive(const syntax::Expression& e, Op op, const Scope& scope);

// For a `cas` or `tas` whose result was taken to say whether it succeeded.
std::string hint_for_success(const syntax::Expression& call);

// For a condition that is not true or false. `type` is that of the cell that it reads, if any.
std::string hint_for_condition(const syntax::Expression& e, const Domain* type, const Scope& scope);

// For a comparison whose left side is another.
std::string hint_for_chain(const syntax::Expression& middle, const Scope& scope);

// For an assignment to something that is no variable, or a primitive on something that is no cell.
std::string hint_for_target(const syntax::Expression& target, const Scope& scope,
                            const Module& module, const Code& code);

}  // namespace adversary
