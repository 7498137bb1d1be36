// Builds types and array shapes from their syntax. All functions here throw SourceError.
#pragma once

#include "lib/language/compiler/scope.h"

namespace adversary {

// Records tuple field names in the module. With `declares`, an unknown name declares a constant.
Domain domain_of(const syntax::Type& type, Module& module, bool declares = false);

// Appends the declaration's dimensions to those of the module. `after` is what follows the last
// index in the name of a cell.
std::vector<Dimension> dimensions_of(const syntax::Declaration& d, Module& module,
                                     std::string& after);

// Sets the strides, and divides the remaining bits of a cell id among the unbounded dimensions.
void lay_out(Variable& variable, Position position);

}  // namespace adversary
