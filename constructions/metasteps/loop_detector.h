// Brent's cycle detection, for a process that runs alone.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>

#include "lib/machine/process.h"

namespace adversary::metasteps {

// Compares the process and the memory with a snapshot that is retaken after 1, 2, 4, ... steps.
// Of the memory it keeps only the cells that differ from the snapshot.
class LoopDetector {
 public:
  LoopDetector() = default;
  explicit LoopDetector(ProcessState start) : state_(std::move(start)) {}

  void note_write(CellId cell, Value before, Value after) {
    const auto entry = overwritten_.try_emplace(cell, before).first;
    if (entry->second == after) overwritten_.erase(entry);
  }

  // Call after each step. Gives the length of the loop, once one has closed.
  std::optional<std::uint32_t> note_step(const ProcessState& state) {
    ++steps_;
    if (overwritten_.empty() && state == state_) return static_cast<std::uint32_t>(steps_);
    if (steps_ == window_) {
      state_ = state;
      overwritten_.clear();
      steps_ = 0;
      window_ *= 2;
    }
    return std::nullopt;
  }

 private:
  ProcessState state_;
  absl::flat_hash_map<CellId, Value> overwritten_;  // With their values in the snapshot.
  std::uint64_t steps_ = 0;
  std::uint64_t window_ = 1;
};

}  // namespace adversary::metasteps
