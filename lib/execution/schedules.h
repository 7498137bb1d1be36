// The plain schedules of `run`.
#pragma once

#include "lib/execution/witness.h"

namespace adversary {

enum class Schedule : std::uint8_t { solo, sequential, round_robin, random };

inline constexpr std::array<std::string_view, 4> schedule_names = {"solo", "sequential",
                                                                   "round-robin", "random"};

struct RunOptions {
  Schedule schedule = Schedule::round_robin;
  MemoryModel memory = MemoryModel::atomic;
  std::uint64_t seed = 0;
  std::uint32_t passages = 1;
  ProcessId soloist{};  // Who runs under `solo`.
  std::uint64_t max_steps = 20'000'000;
  Progress progress;
};

Witness run(const ProgramPtr& program, const RunOptions& options);

}  // namespace adversary
