// The options that choose steps of a trace, for `trace` and `export`.
#pragma once

#include "lib/commands/command.h"
#include "lib/render/selection.h"

namespace adversary::command {

std::vector<Option> with_filters(std::vector<Option> more);
// Reads a witness file, and prices its steps in the measure that --cost names.
Trace trace_in(const std::string& path, const Arguments& arguments);
std::optional<Filter::Range> chosen_rounds(const Arguments& arguments);
std::vector<std::uint32_t> chosen_steps(const Trace& trace, const Arguments& arguments);

}  // namespace adversary::command
