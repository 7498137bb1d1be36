// A trace as a space-time diagram for print.
#pragma once

#include "lib/render/drawing.h"
#include "lib/render/selection.h"

namespace adversary {

inline constexpr std::size_t default_page_rows = 50;
// A figure holds no more than this, and says what it leaves out.
inline constexpr std::size_t most_figure_rows = 5000;
inline constexpr std::size_t most_page_processes = 64;
inline constexpr std::size_t most_paper_processes = 20;

// Paper has less room than a screen, so its rows and lanes are closer, and it has fewer lanes.
enum class Medium : std::uint8_t { screen, paper };

// Returns at least one page. Each has its own heading and legend.
std::vector<Drawing> draw_trace(const Trace& trace, const std::vector<TraceRow>& rows,
                                std::size_t page_rows = default_page_rows,
                                Medium medium = Medium::screen);

}  // namespace adversary
