// A trace for the terminal.
#pragma once

#include "lib/render/selection.h"

namespace adversary {

// Returns a source line without its comment, with single spaces, and shortened if it is long.
std::string statement_in(std::string_view line);

// Prints a column for each process if few take part, and a list otherwise. The only control
// characters in the result are line ends and, if asked for, colours.
std::string steps_as_text(const Trace& trace, const std::vector<TraceRow>& rows, bool colour);

}  // namespace adversary
