// How an execution, or the work that made it, has ended.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace adversary {

enum class Outcome : std::uint8_t {
  ok,
  exclusion_violated,  // Ends with more processes past `enter` than the lock admits.
  no_progress,         // Ends in a fair cycle in which nobody enters or finishes.
  starvation,          // Ends in a fair cycle in which the victim stays in its entry section.
  algorithm_error,     // Ends with the victim at a fault.
  invalid,
  limit,               // A real execution, of work that was cut short.
  order_violated,      // A later process has entered, and the victim ends in a cycle of its entry
                       // section.
  invariant_violated,  // Ends in the first state in which an invariant is false.
  release_violated,  // Ends with an `enter` while another's critical section has a buffered write.
};

inline constexpr std::array<std::string_view, 10> outcome_names = {"ok",
                                                                   "exclusion-violated",
                                                                   "no-progress",
                                                                   "starvation",
                                                                   "algorithm-error",
                                                                   "invalid",
                                                                   "limit",
                                                                   "order-violated",
                                                                   "invariant-violated",
                                                                   "release-violated"};

constexpr std::string_view name(Outcome outcome) {
  return outcome_names[static_cast<std::size_t>(outcome)];
}

constexpr bool is_finding(Outcome outcome) {
  return outcome != Outcome::ok && outcome != Outcome::limit;
}

}  // namespace adversary
