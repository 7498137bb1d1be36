// The measures that look at who is active, between `try` and `rem`: section 2.4 of Kim's
// dissertation.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "lib/machine/event.h"

namespace adversary {

// Over one passage. Both count its own process.
struct Contention {
  std::uint32_t point = 0;     // The most that are active in one state.
  std::uint32_t interval = 0;  // Those that are active in any.
};

class Activity {
 public:
  Activity(std::optional<ProcessId> victim, std::uint32_t admits)
      : victim_(victim), admits_(admits) {}

  void observe(const Event& event);

  // Of the victim's latest passage, so far.
  Contention contention() const { return contention_; }
  // The longest stretch in which there is room inside, somebody wants it, and nobody enters. It is
  // counted in rounds: a round ends when every active process has taken a step in it.
  std::uint64_t response_time() const { return response_time_; }

 private:
  struct Past {
    std::uint64_t stepped = 0;  // Both are times, which count the events from 1.
    std::uint64_t finished = 0;
  };

  void count_rounds(const Event& event, const Past& past);

  std::optional<ProcessId> victim_;
  std::uint32_t admits_;
  absl::flat_hash_map<ProcessId, Past> pasts_;
  std::uint64_t now_ = 0;
  std::uint32_t active_ = 0;
  std::uint32_t entering_ = 0;
  std::uint32_t inside_ = 0;

  std::optional<std::uint64_t> victim_began_;  // While it is active.
  Contention contention_;

  std::uint64_t round_began_ = 0;
  std::uint32_t yet_to_step_ = 0;
  std::uint64_t rounds_ = 0;
  std::uint64_t response_time_ = 0;
};

}  // namespace adversary
