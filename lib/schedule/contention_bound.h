// A bound on contention, in one of its three senses.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace adversary {

struct ContentionBound {
  enum class Kind : std::uint8_t {
    total,     // It counts the processes in the whole execution.
    interval,  // It counts those that are active during one passage of the victim.
    point,     // It counts those that are active at the same time.
  };

  Kind kind = Kind::total;
  std::uint32_t most = UINT32_MAX;

  bool binds(std::uint32_t n) const { return most < n; }
};

inline constexpr std::array<std::string_view, 3> contention_names = {"total", "interval", "point"};
inline constexpr std::array<std::string_view, 3> contention_options = {
    "--contention", "--interval-contention", "--point-contention"};

constexpr std::string_view name(ContentionBound::Kind kind) {
  return contention_names[static_cast<std::size_t>(kind)];
}

}  // namespace adversary
