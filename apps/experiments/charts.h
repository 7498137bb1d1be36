// A sweep's result as charts.
#pragma once

#include "apps/experiments/sweep.h"
#include "lib/render/drawing.h"

namespace adversary::sweep {

// The experiment's figures for each lock, from the rows that are `ok`.
Drawing draw(const Experiment& experiment, const Result& result);

// One page with the charts and the text.
std::string to_html(const Experiment& experiment, const Result& result);

}  // namespace adversary::sweep
