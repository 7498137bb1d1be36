// Asks long work, on every thread, to stop early and hand back what it has, with outcome `limit`.
#pragma once

#include <atomic>
#include <cstdint>

namespace adversary {

enum class Halt : std::uint8_t { none, timeout, memory, interrupt };

// May be set from any thread, or from a signal handler. It stays set until it is cleared.
inline std::atomic<Halt> halt = Halt::none;

inline bool halted() { return halt.load(std::memory_order_relaxed) != Halt::none; }

}  // namespace adversary
