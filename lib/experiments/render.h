// Formats a sweep's result as text, CSV, JSON and charts.
#pragma once

#include "lib/base/json.h"
#include "lib/experiments/sweep.h"
#include "lib/render/drawing.h"

namespace adversary::sweep {

// Formats a fit as in "2 log n + 1".
std::string formula(const Fit& fit);

// Returns a predicate for the measured quantity: "grows as log n", or why no law is named.
std::string growth_in_words(const GrowthVerdict& verdict);

// Returns the tables, the fitted growth of each lock, and the reason for each row that stopped.
std::string to_text(const Experiment& experiment, const Result& result);

// Follows RFC 4180. Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const Experiment& experiment, const Result& result);

void add_keys(JsonObject& json, const Experiment& experiment, const Result& result);

// Draws the experiment's charts from the rows that are `ok`.
Drawing draw(const Experiment& experiment, const Result& result);
std::string to_html(const Experiment& experiment, const Result& result);

}  // namespace adversary::sweep
