// Turns what a command returns or throws into a status, text and JSON.
#pragma once

#include <span>

#include "adversary/commands.h"
#include "lib/commands/host.h"

namespace adversary::command {

enum Status : int { fine = 0, finding = 1, bad_input = 2, cut_short = 3, our_bug = 70 };

// Works as execute(), but throws nothing.
Reply answer(std::string_view name, std::span<const Argument> given, const Limits& limits,
             const Wanted& wanted, Host host);

// Returns the reply of a command that has no result.
Reply refusal(Status status, const std::string& message,
              const std::optional<Location>& location = {}, Halt halt = Halt::none);

}  // namespace adversary::command
