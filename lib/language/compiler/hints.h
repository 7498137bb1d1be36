// Hints for compile errors. Following a hint must preserve what the author meant.
#pragma once

#include "lib/language/compiler/scope.h"

namespace adversary {

// Whether the expression calls this primitive, and not a routine of the same name.
bool calls_primitive(const syntax::Expression& e, Op op, const SymbolTable& scope);

// Explains how to test whether a `cas` or `tas` succeeded.
std::string hint_for_success(const syntax::Expression& call, const SymbolTable& scope);

// Explains how to make a condition boolean. `type` is that of the cell that it reads, if any.
std::string hint_for_condition(const syntax::Expression& e, const Domain* type,
                               const SymbolTable& scope);

// Explains how to write a chained comparison such as `a < b < c`.
std::string hint_for_chain(const syntax::Expression& middle, const SymbolTable& scope);

// Explains why the expression cannot be assigned, or be the target of the `primitive`.
std::string hint_for_target(const syntax::Expression& target, const SymbolTable& scope,
                            const Module& module, const Code& code,
                            const syntax::Expression* primitive = nullptr);

}  // namespace adversary
