// The options that steer a construction, for `construct`, `sweep` and `encode`.
#pragma once

#include "apps/command/command.h"
#include "constructions/list.h"

namespace adversary::command {

// The steering's own options, followed by `more`.
std::vector<Option> steering_options(Steering steering, std::vector<Option> more);
std::vector<Option> steering_options(const Adversary& adversary, std::vector<Option> more);

std::vector<Command> for_each_construction(Command (*command_for)(const Adversary&));

Request request_for_rounds(const Arguments& arguments);
Request request_for_order(const Arguments& arguments, const Program& program);

}  // namespace adversary::command
