// How much memory this process may use, and how many processes share it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace adversary {

// Returns the machine's memory, or the limit of the process's cgroup or an ancestor if that is
// lower. Both cgroup versions count. /proc and the cgroups are looked for under `root`.
std::uint64_t available_bytes(const std::string& root = "");

// Gives the value of an environment variable, or null.
using Environment = std::function<const char*(const char*)>;

// How many processes `mpirun` or `srun` started on this node; 1 without a launcher.
std::uint32_t ranks_on_node(const Environment& variable);

}  // namespace adversary
