// What `check` and `worst` share.
#pragma once

#include "apps/command/command.h"
#include "lib/search/search.h"

namespace adversary::command {

std::vector<Option> search_options(std::vector<Option> own);
search::Scope scope_of(const Arguments& arguments);
Report report_search(const Program& program, const search::Scope& scope, search::Verdict& verdict,
                     const Arguments& arguments);

}  // namespace adversary::command
