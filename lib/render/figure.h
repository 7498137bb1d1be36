// A trace as a space-time diagram for print.
#pragma once

#include "lib/render/drawing.h"
#include "lib/render/selection.h"

namespace adversary {

// A figure holds no more than this, and says what it leaves out.
inline constexpr std::size_t most_figure_rows = 400;
inline constexpr std::size_t most_figure_processes = 64;

Drawing draw_trace(const Trace& trace, std::vector<TraceRow> rows);

}  // namespace adversary
