// A trace for the terminal.
#pragma once

#include "lib/render/selection.h"

namespace adversary {

// A source line without its comment, with one space between words, and shortened if need be.
std::string statement_in(std::string_view line);

// A column for each process where few take part, and a list otherwise. The only control characters
// in it are line ends and, if asked for, colours.
std::string steps_as_text(const Trace& trace, const std::vector<TraceRow>& rows, bool colour);

}  // namespace adversary
