#include "lib/base/available_memory.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "lib/base/numbers.h"

namespace adversary {
namespace {

enum class CgroupVersion : std::uint8_t { one, two };

bool has_memory_controller(std::string_view controllers) {
  return std::ranges::count(list_items(controllers), "memory") != 0;
}

// A line of /proc/self/cgroup is ID:CONTROLLERS:PATH, and version 2 lists no controllers.
std::optional<std::filesystem::path> own_cgroup(const std::string& process, CgroupVersion version) {
  std::ifstream in(process + "/cgroup");
  for (std::string id, controllers, path;
       std::getline(in, id, ':') && std::getline(in, controllers, ':') && std::getline(in, path);) {
    if (version == CgroupVersion::one ? has_memory_controller(controllers) : controllers.empty())
      return path;
  }
  return std::nullopt;
}

// /proc/self/mountinfo writes a space or a backslash in a path as three octal digits, as in \040.
std::string without_octal_escapes(std::string_view field) {
  std::string path;
  for (std::size_t i = 0; i < field.size(); ++i) {
    int code = static_cast<unsigned char>(field[i]);
    if (code == '\\' && i + 3 < field.size()) {
      std::from_chars(field.data() + i + 1, field.data() + i + 4, code, 8);
      i += 3;
    }
    path += static_cast<char>(code);
  }
  return path;
}

struct CgroupMount {
  CgroupVersion version = CgroupVersion::two;
  std::filesystem::path top;  // A container may mount only the subtree under this cgroup.
  std::filesystem::path folder;
};

// A line is ID PARENT DEVICE TOP FOLDER ... - TYPE SOURCE OPTIONS.
std::vector<CgroupMount> memory_mounts(const std::string& process, const std::string& root) {
  std::vector<CgroupMount> mounts;
  std::ifstream in(process + "/mountinfo");
  for (std::string line; std::getline(in, line);) {
    std::istringstream fields(line);
    std::string other, top, folder, type, options;
    fields >> other >> other >> other >> top >> folder;
    while (fields && other != "-") fields >> other;
    fields >> type >> other >> options;
    if (type == "cgroup2" || (type == "cgroup" && has_memory_controller(options)))
      mounts.push_back({type == "cgroup2" ? CgroupVersion::two : CgroupVersion::one,
                        without_octal_escapes(top), root + without_octal_escapes(folder)});
  }
  return mounts;
}

// A file that is missing, or that says `max`, sets no limit.
std::uint64_t limit_of_cgroup(const std::filesystem::path& folder) {
  std::uint64_t least = UINT64_MAX;
  for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    std::string word;
    std::ifstream(folder / file) >> word;
    least = std::min(least, decimal<std::uint64_t>(word).value_or(UINT64_MAX));
  }
  return least;
}

// Slurm lists the tasks of each node in order, and writes 4,4,4,2 as 4(x3),2.
std::optional<std::uint32_t> slurm_tasks(std::string_view list, std::uint32_t node) {
  for (const std::string_view item : list_items(list)) {
    const std::size_t open = item.find("(x");
    const std::uint32_t nodes =
        open == std::string_view::npos
            ? 1
            : decimal<std::uint32_t>(item.substr(open + 2, item.size() - open - 3)).value_or(1);
    if (node < nodes) return decimal<std::uint32_t>(item.substr(0, open));
    node -= nodes;
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t cgroup_limit(const std::string& process, const std::string& root) {
  std::uint64_t least = UINT64_MAX;
  for (const CgroupMount& mount : memory_mounts(root + process, root)) {
    const std::optional<std::filesystem::path> own = own_cgroup(root + process, mount.version);
    if (!own) continue;
    const std::filesystem::path below = own->lexically_relative(mount.top);
    if (below.empty() || *below.begin() == "..") continue;
    // Slurm limits the job or the step, and puts the process in a cgroup further down.
    std::filesystem::path folder = mount.folder;
    least = std::min(least, limit_of_cgroup(folder));
    for (const std::filesystem::path& name : below)
      least = std::min(least, limit_of_cgroup(folder /= name));
  }
  return least;
}

std::uint32_t ranks_on_node(const Environment& variable) {
  const auto text = [&](const char* name) {
    const char* value = variable(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  // Open MPI, MPICH and MVAPICH come first: inside a Slurm job, Slurm counts only their daemons.
  for (const char* name :
       {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE"}) {
    if (const auto ranks = decimal<std::uint32_t>(text(name))) return std::max(*ranks, 1U);
  }
  const std::uint32_t node = decimal<std::uint32_t>(text("SLURM_NODEID")).value_or(0);
  return std::max(slurm_tasks(text("SLURM_STEP_TASKS_PER_NODE"), node).value_or(1), 1U);
}

}  // namespace adversary
