// Types and array shapes, from their syntax.
#pragma once

#include "lib/language/compiler/scope.h"

namespace adversary {

// All throw Refusal.

// Notes the fields of its tuples in the module. With `declares`, a new name is a named constant.
Domain domain_of(const syntax::Type& type, Module& module, bool declares = false);

// Appends the declaration's dimensions to those of the module. `after` is what follows the last
// index in the name of a cell.
std::vector<Dimension> dimensions_of(const syntax::Declaration& d, Module& module,
                                     std::string& after);

// Sets the strides, and gives the dimensions without an upper bound the room that is left.
void lay_out(Variable& variable, Position position);

}  // namespace adversary
