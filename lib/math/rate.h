// Rates of growth, and the test of whether a series of measurements stays within one.
#pragma once

#include <compare>
#include <optional>
#include <span>
#include <string>

#include "lib/math/growth.h"

namespace adversary {

// Stands for x^power (log x)^log (log log x)^log_log.
struct Rate {
  double power = 0;
  double log = 0;
  double log_log = 0;

  auto operator<=>(const Rate&) const = default;
  bool grows() const { return *this > Rate{}; }
  double at(double x) const;
  // The order is 1, log log x, log x / log log x, log x, and then one more factor log x each time.
  Rate next() const;
  std::string text(std::string_view letter) const;
};

enum class Judgement : std::uint8_t { consistent, undecided, refuted };

inline constexpr std::array<std::string_view, 3> judgement_names = {"consistent", "undecided",
                                                                    "refuted"};

constexpr std::string_view name(Judgement judgement) {
  return judgement_names[static_cast<std::size_t>(judgement)];
}

inline constexpr std::size_t least_judged_points = 4;

// Returns the index of the inner point that is nearest to the middle on a logarithmic scale.
std::size_t middle_of(std::span<const Measurement> points);
// Whether the points, in ascending order, grow no faster than the rate. notes/claims.md has the
// rule.
Judgement judge(std::span<const Measurement> points, Rate rate);
// Whether the points exceed the rate so clearly that measuring more is needless.
bool is_far_beyond(std::span<const Measurement> points, Rate rate);
// Returns the common rate that fits the points best, even if another fits nearly as well.
std::optional<Rate> nearest_rate(std::span<const Measurement> points);

}  // namespace adversary
