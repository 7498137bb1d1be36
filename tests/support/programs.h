// Short ways to a compiled lock.
#pragma once

#include <string>

#include "algorithms/catalogue.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/program.h"

namespace adversary::testing {

inline ProgramPtr from_text(const std::string& text, std::uint32_t n, bool keep_fences = false) {
  return compile(source_from_text("test.alg", text), {.n = n, .keep_fences = keep_fences});
}

inline ProgramPtr from_catalogue(const std::string& name, std::uint32_t n,
                                 bool keep_fences = false) {
  return compile(find_in_catalogue(name).value(), {.n = n, .keep_fences = keep_fences});
}

}  // namespace adversary::testing
