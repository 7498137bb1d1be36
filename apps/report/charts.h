// The page's charts of costs over N.
#pragma once

#include "apps/report/results.h"
#include "lib/render/plot.h"

namespace adversary::report {

// There is one chart for each measure, or each proof, that has a figure to draw.
std::vector<Chart> cost_charts(const Results& results);
std::vector<Chart> proof_charts(const Results& results);

}  // namespace adversary::report
