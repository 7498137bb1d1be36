// Asks long work, on every thread, to stop early and hand back what it has, with outcome `limit`.
#pragma once

#include <atomic>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace adversary {

enum class Halt : std::uint8_t { none, timeout, memory, interrupt };

constexpr std::string_view reason(Halt why) {
  if (why == Halt::timeout) return "--timeout was reached";
  return why == Halt::memory ? "--max-memory was reached" : "the work was interrupted";
}

// From work that has nothing to hand back.
class CutShort : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// May be set from any thread, or from a signal handler. It stays set until it is cleared.
inline std::atomic<Halt> halt = Halt::none;

inline bool halted() { return halt.load(std::memory_order_relaxed) != Halt::none; }

inline void throw_if_halted() {
  if (halted()) throw CutShort(std::string(reason(halt)));
}

}  // namespace adversary
