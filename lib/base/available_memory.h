// Reads how much memory a container or a job may use, and how many processes share it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace adversary {

// Returns the least memory limit of a process's cgroup and its ancestors, in either version of
// cgroups, or UINT64_MAX. `process` is its folder in /proc. All paths are looked for under `root`.
std::uint64_t cgroup_limit(const std::string& process, const std::string& root = "");

// Gives the value of an environment variable, or null.
using Environment = std::function<const char*(const char*)>;

// How many processes `mpirun` or `srun` started on this node; 1 without a launcher.
std::uint32_t ranks_on_node(const Environment& variable);

}  // namespace adversary
