// Formats the results as text, as an HTML page and as JSON.
#pragma once

#include <iosfwd>

#include "lib/report/results.h"

namespace adversary::report {

std::string summary_of(const Results& results);
void write_page(std::ostream& out, const Results& results);
JsonObject json_of(const Results& results);

}  // namespace adversary::report
