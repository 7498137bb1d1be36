// The options that control a construction, for `construct`, `sweep` and `encode`.
#pragma once

#include "lib/commands/command.h"

namespace adversary::command {

// Both return the options for this kind of construction, followed by `more`.
std::vector<Option> construction_options(ConstructionKind kind, std::vector<Option> more);
std::vector<Option> construction_options(const Adversary& adversary, std::vector<Option> more);

Request request_for_rounds(const Arguments& arguments);
Request request_for_order(const Arguments& arguments, const Program& program);

}  // namespace adversary::command
