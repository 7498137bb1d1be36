// Warnings about loops that compile, but are unlikely to do what their author meant.
#pragma once

#include "lib/language/compiler/scope.h"

namespace adversary {

// Finds waits that go on after a `cas` has succeeded, and waits on a copy of a shared cell. All of
// the module's names must have been declared.
std::vector<SourceError> lint(const Module& module);

}  // namespace adversary
