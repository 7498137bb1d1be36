// What a front end may add to a call if it owns the process and its terminal. A library does not.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lib/base/budget.h"

namespace adversary {
namespace play {
class Session;
}
namespace sweep {
class Cluster;
}

namespace command {

struct Host {
  bool is_command_line = false;    // Messages then name options by their flags, not their keywords.
  bool has_colour = false;         // The text may have a terminal's escape codes.
  bool has_default_limits = true;  // If this is false, time and memory are limited only on request.
  bool wants_suggestions = true;   // A search that was cut short then tries smaller ones.
  // Takes each warning as it arises.
  std::function<void(const std::string&)> warn;
  // Takes the budget before the work begins.
  std::function<void(const Budget&)> watch;
  // Takes the commands of `play` from the user, if no script is given. It returns their transcript,
  // or nothing if it has given the last answer itself.
  std::function<std::optional<std::string>(play::Session&)> converse;
  sweep::Cluster* cluster = nullptr;  // A sweep's runs are shared among its ranks.
};

}  // namespace command
}  // namespace adversary
