// What `check` and `worst` share.
#pragma once

#include "apps/command/command.h"
#include "lib/explore/search.h"

namespace adversary::command {

std::vector<Option> search_options(std::vector<Option> own);
explore::Scope scope_of(const Arguments& arguments);
Report report_search(const Program& program, const explore::Scope& scope,
                     const explore::Verdict& verdict, const Arguments& arguments);

}  // namespace adversary::command
