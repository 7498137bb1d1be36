// --timeout, --max-memory and Ctrl-C.
#pragma once

#include <thread>

#include "apps/command/command.h"

namespace adversary::command {

// Watches while it lives, if the command takes limits, and sets `halt` when one is reached. A
// signal ends any other command at once, and so does a second; neither leaves a draft of a file.
class Watchdog {
 public:
  explicit Watchdog(const Arguments& arguments);

 private:
  std::jthread thread_;
};

}  // namespace adversary::command
