#include "lib/base/available_memory.h"

#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>

using namespace adversary;

namespace {

using Texts = std::map<std::string, std::string>;

// On a mock tree that has only these files.
std::uint64_t available_with(const Texts& files) {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("cgroups-" + std::to_string(getpid()));
  for (const auto& [path, text] : files) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text << '\n';
  }
  const std::uint64_t bytes = cgroup_limit("/proc/self", root.string());
  fs::remove_all(root);
  return bytes;
}

std::uint32_t ranks_with(const Texts& variables) {
  return ranks_on_node([&](const char* name) {
    const auto found = variables.find(name);
    return found == variables.end() ? nullptr : found->second.c_str();
  });
}

constexpr const char* unified_mount =
    "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw";

}  // namespace

TEST_CASE("the least limit from the process's cgroup upward counts, and no other") {
  Texts files = {{"proc/self/mountinfo", unified_mount},
                 {"proc/self/cgroup", "0::/slurm/job_7/step_0/task_0"},
                 {"sys/fs/cgroup/slurm/memory.max", "9000"},
                 {"sys/fs/cgroup/slurm/job_7/memory.max", "5000"},
                 {"sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max"},
                 {"sys/fs/cgroup/slurm/job_8/memory.max", "10"}};
  CHECK(available_with(files) == 5000);
  files["sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.high"] = "4000";
  CHECK(available_with(files) == 4000);
}

TEST_CASE("version 1 has a hierarchy for memory, beside the others") {
  CHECK(available_with({{"proc/self/mountinfo",
                         "31 30 0:27 / /cgroup/unified rw - cgroup2 cgroup2 rw\n"
                         "32 30 0:28 / /cgroup/cpu rw - cgroup cgroup rw,cpu\n"
                         "33 30 0:29 / /cgroup/my\\040memory rw - cgroup cgroup rw,blkio,memory"},
                        {"proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job:7\n0::/"},
                        {"cgroup/my memory/memory.limit_in_bytes", "9223372036854771712"},
                        {"cgroup/my memory/other/memory.limit_in_bytes", "10"},
                        {"cgroup/my memory/slurm/job:7/memory.limit_in_bytes", "5000"}}) == 5000);
}

TEST_CASE("a container sees its cgroup at the top of the mount") {
  CHECK(available_with({{"proc/self/mountinfo", unified_mount},
                        {"proc/self/cgroup", "0::/"},
                        {"sys/fs/cgroup/memory.max", "5000"}}) == 5000);
  CHECK(available_with(
            {{"proc/self/mountinfo", "33 30 0:29 /docker/a /memory ro - cgroup cgroup rw,memory"},
             {"proc/self/cgroup", "4:memory:/docker/a/inner"},
             {"memory/memory.limit_in_bytes", "9000"},
             {"memory/inner/memory.limit_in_bytes", "5000"}}) == 5000);
}

TEST_CASE("a limit that cannot be read is no limit") {
  CHECK(available_with({}) == UINT64_MAX);
  CHECK(available_with({{"proc/self/mountinfo", unified_mount},
                        {"proc/self/cgroup", "0::/../outside"},
                        {"sys/fs/cgroup/memory.max", "5000"}}) == UINT64_MAX);
  for (const char* limit : {"max", "", "-1", "much", "18446744073709551615"})
    CHECK(available_with({{"proc/self/mountinfo", unified_mount},
                          {"proc/self/cgroup", "0::/"},
                          {"sys/fs/cgroup/memory.max", limit}}) == UINT64_MAX);
}

TEST_CASE("the launcher says how many ranks share this node") {
  CHECK(ranks_with({}) == 1);
  CHECK(ranks_with({{"OMPI_COMM_WORLD_SIZE", "64"},
                    {"OMPI_COMM_WORLD_LOCAL_SIZE", "8"},
                    {"SLURM_STEP_TASKS_PER_NODE", "1(x8)"}}) == 8);
  CHECK(ranks_with({{"MPI_LOCALNRANKS", "3"}}) == 3);
  const auto on_node = [](const char* node) {
    return ranks_with({{"SLURM_STEP_TASKS_PER_NODE", "4(x3),2,6(x10)"}, {"SLURM_NODEID", node}});
  };
  CHECK(on_node("2") == 4);
  CHECK(on_node("3") == 2);
  CHECK(on_node("13") == 6);
  CHECK(on_node("14") == 1);
  for (const char* size : {"0", "-2", "many", "(x"}) {
    CHECK(ranks_with({{"OMPI_COMM_WORLD_LOCAL_SIZE", size}}) == 1);
    CHECK(ranks_with({{"SLURM_STEP_TASKS_PER_NODE", size}}) == 1);
  }
}
