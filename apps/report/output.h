// The results for the terminal, for a browser, and for a program.
#pragma once

#include <iosfwd>

#include "apps/report/results.h"

namespace adversary::report {

std::string summary_of(const Results& results);
void write_page(std::ostream& out, const Results& results);
JsonObject json_of(const Results& results);

}  // namespace adversary::report
