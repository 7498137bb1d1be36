#include "lib/math/rate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/base/text.h"

namespace adversary {
namespace {

// If the next faster rate bends less than this, the measured sizes cannot tell the two apart.
constexpr double least_distinct_bend = 1.35;

// Summarizes a series by its first, middle and last points. A worst case does not fall as x grows,
// so each value is replaced by the maximum so far.
struct Halves {
  Measurement first;
  Measurement middle;
  Measurement last;
  double second_value = 0;
  double third_value = 0;

  explicit Halves(std::span<const Measurement> points)
      : first(points.front()), last(points.back()) {
    const auto up_to = [&](std::size_t at) {
      return Measurement{points[at].n,
                         std::ranges::max(points.first(at + 1), {}, &Measurement::value).value};
    };
    middle = up_to(middle_of(points));
    last = up_to(points.size() - 1);
    second_value = up_to(1).value;
    third_value = up_to(2).value;
  }

  // The bend is the rise over the upper half, divided by the rise that the lower half predicts if
  // the values are a·rate + b. It is 1 for a series that follows the rate.
  double bend(Rate rate) const {
    return last.value == middle.value ? 0 : (last.value - middle.value) / predicted_rise(rate);
  }
  double predicted_rise(Rate rate) const {
    const double step = rate.at(middle.n) - rate.at(first.n);
    return step <= 0 ? 0
                     : (middle.value - first.value) * (rate.at(last.n) - rate.at(middle.n)) / step;
  }
  // Returns the bend against `rate` of a series that follows `other` exactly.
  double bend_of(Rate other, Rate rate) const {
    Halves exact = *this;
    for (Measurement* m : {&exact.first, &exact.middle, &exact.last}) m->value = other.at(m->n);
    return exact.bend(rate);
  }
  // This compares with an early point, since late ones may be level only because `hunt` gave up.
  bool is_level() const { return last.value <= 1.1 * second_value; }
  // Requires a sizeable excess too, because a large bend may come from a few units in a large cost.
  bool overshoots(Rate rate) const {
    const double excess = last.value - middle.value - predicted_rise(rate);
    return excess >= 0.15 * last.value && excess >= 4;
  }
};

// Takes the lesser bend of the next two faster rates, because for small x either may be lower.
double bend_of_faster_rates(const Halves& halves, Rate rate) {
  return std::min(halves.bend_of(rate.next(), rate), halves.bend_of(rate.next().next(), rate));
}

Judgement judge_constant(std::span<const Measurement> points) {
  const Halves halves(points);
  if (halves.is_level()) return Judgement::consistent;
  const bool still_rises = points.back().value > 1.1 * points[points.size() - 2].value;
  return still_rises && halves.last.value >= 1.75 * halves.third_value + 4 ? Judgement::refuted
                                                                           : Judgement::undecided;
}

// Measured values may be too low, and a low middle inflates the bend. So before a refutation, the
// middle is raised to the highest value that an earlier point extrapolates to.
Halves with_raised_middle(std::span<const Measurement> points, Rate rate) {
  Halves halves(points);
  const Measurement first = halves.first;
  const auto rise_to = [&](double n) { return rate.at(n) - rate.at(first.n); };
  for (const Measurement point : points.subspan(2)) {
    if (point.n < halves.middle.n && rise_to(point.n) > 0)
      halves.middle.value = std::max(
          halves.middle.value,
          first.value + (point.value - first.value) * rise_to(halves.middle.n) / rise_to(point.n));
  }
  return halves;
}

bool exceeds(const Halves& halves, Rate rate) {
  const double faster = bend_of_faster_rates(halves, rate);
  return halves.overshoots(rate) &&
         halves.bend(rate) >=
             (faster >= least_distinct_bend ? std::max(1.4, std::pow(faster, 2.0 / 3)) : 2);
}

Judgement judge_whole(std::span<const Measurement> points, Rate rate) {
  if (!rate.grows()) return judge_constant(points);
  if (exceeds(with_raised_middle(points, rate), rate)) return Judgement::refuted;
  const Halves halves(points);
  const double faster = bend_of_faster_rates(halves, rate);
  const bool fits = faster >= least_distinct_bend && halves.bend(rate) <= std::cbrt(faster);
  return fits || halves.last.value == halves.first.value ? Judgement::consistent
                                                         : Judgement::undecided;
}

std::string factor_text(const std::string& before, const std::string& after, double exponent) {
  const std::string power = exponent == 1 ? "" : fmt::format("^{}", exponent);
  return before.empty() ? after + power : fmt::format("{}{} {}", before, power, after);
}

}  // namespace

double Rate::at(double x) const {
  const double log_x = std::log2(x);
  if (log_x <= 0) return log > 0 || log_log > 0 ? 0 : 1;
  // The exact log x / log log x falls for small x, so its divisor is shifted.
  const double log_log_x = log_log < 0 ? std::log2(2 + log_x) : std::max(1.0, std::log2(log_x));
  return std::pow(x, power) * std::pow(log_x, log) * std::pow(log_log_x, log_log);
}

Rate Rate::next() const {
  for (const Rate low : {Rate{0, 0, 1}, Rate{0, 1, -1}, Rate{0, 1, 0}}) {
    if (*this < low) return low;
  }
  return {power, log + 1, log_log};
}

std::string Rate::text(std::string_view letter) const {
  std::vector<std::string> above;
  std::string below;
  for (const auto& [word, exponent] : {std::pair("", power), {"log", log}, {"log log", log_log}}) {
    if (exponent > 0) above.push_back(factor_text(word, std::string(letter), exponent));
    if (exponent < 0) below += " / " + factor_text(word, std::string(letter), -exponent);
  }
  return (above.empty() ? "1" : joined(above, " ")) + below;
}

std::size_t middle_of(std::span<const Measurement> points) {
  const auto inner = points.subspan(1, points.size() - 2);
  const auto nearest = std::ranges::min_element(inner, {}, [&](Measurement m) {
    return std::abs(
        // The factor 1.01 breaks ties in favour of the later point.
        std::log(m.n * m.n / (1.01 * points.front().n * points.back().n)));
  });
  return 1 + (nearest - inner.begin());
}

// `hunt` finds less of the true worst case as N grows. So a series with a prefix that exceeds the
// rate is undecided, even if the whole series fits.
Judgement judge(std::span<const Measurement> points, Rate rate) {
  if (points.size() < least_judged_points) return Judgement::undecided;

  const Judgement whole = judge_whole(points, rate);
  for (std::size_t count = least_judged_points + 1;
       count < points.size() && whole == Judgement::consistent; ++count) {
    if (rate.grows() && exceeds(Halves(points.first(count)), rate)) return Judgement::undecided;
  }
  return whole;
}

bool is_far_beyond(std::span<const Measurement> points, Rate rate) {
  if (points.size() < least_judged_points || judge_whole(points, rate) != Judgement::refuted)
    return false;
  const Halves halves(points);
  return rate.grows() ? points.size() > least_judged_points &&
                            with_raised_middle(points, rate).bend(rate) >= 3
                      : halves.last.value >= 3 * halves.third_value;
}

std::optional<Rate> nearest_rate(std::span<const Measurement> points) {
  if (points.size() < least_judged_points) return std::nullopt;
  const Halves halves(points);
  if (halves.is_level()) return Rate{};
  if (halves.last.value == halves.middle.value) return std::nullopt;
  std::vector<Rate> usual = {{0, 1}, {1}, {2}, {3}};
  if (halves.last.n >= 1000 * halves.first.n)
    // Only a wide series can tell these from the others.
    usual.insert(usual.end(), {{0, 2}, {1, 1}});
  return std::ranges::min(usual, {},
                          [&](Rate rate) { return std::abs(std::log(halves.bend(rate))); });
}

}  // namespace adversary
