// The comment with which a saved script begins: the command that plays it.
#pragma once

#include <optional>
#include <string>

#include "lib/language/program.h"
#include "lib/machine/event.h"

namespace adversary::play {

struct ScriptHeader {
  std::string lock;  // As a command line names it.
  Configuration configuration;
  MemoryModel memory = MemoryModel::atomic;
};

std::string header_text(const std::string& lock, const Program& program, MemoryModel memory,
                        const std::string& path);

// Nothing unless the line is such a command, with a lock and -n, and no option that is unknown.
std::optional<ScriptHeader> header_in(std::string_view line);

}  // namespace adversary::play
