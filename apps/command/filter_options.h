// The options that choose steps of a trace, for `trace` and `export`.
#pragma once

#include "apps/command/command.h"
#include "lib/render/selection.h"

namespace adversary::command {

std::vector<Option> with_filters(std::vector<Option> more);
// Reads the witness in the measure of --cost.
Trace trace_in(const std::string& path, const Arguments& arguments);
std::vector<std::uint32_t> chosen_steps(const Trace& trace, const Arguments& arguments);

}  // namespace adversary::command
