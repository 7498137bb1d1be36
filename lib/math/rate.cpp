#include "lib/math/rate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/base/text.h"

namespace adversary {
namespace {

// Below this, two rates look alike at the sizes that were measured.
constexpr double least_telling_bend = 1.35;

// The series at its ends and in its middle. A worst case does not fall as x grows, so each value is
// the greatest so far.
struct Halves {
  Measurement first;
  Measurement middle;
  Measurement last;
  double early = 0;    // At the second point,
  double settled = 0;  // and at the third.

  explicit Halves(std::span<const Measurement> points)
      : first(points.front()), last(points.back()) {
    const auto up_to = [&](std::size_t at) {
      return Measurement{points[at].n,
                         std::ranges::max(points.first(at + 1), {}, &Measurement::value).value};
    };
    middle = up_to(middle_of(points));
    last = up_to(points.size() - 1);
    early = up_to(1).value;
    settled = up_to(2).value;
  }

  // The rise in the upper half, over what the lower half foretells if the values are a·rate + b.
  double bend(Rate rate) const {
    return last.value == middle.value ? 0 : (last.value - middle.value) / foretold(rate);
  }
  double foretold(Rate rate) const {
    const double step = rate.at(middle.n) - rate.at(first.n);
    return step <= 0 ? 0
                     : (middle.value - first.value) * (rate.at(last.n) - rate.at(middle.n)) / step;
  }
  // The bend that the exact values of another rate would have.
  double bend_of(Rate other, Rate rate) const {
    Halves exact = *this;
    for (Measurement* m : {&exact.first, &exact.middle, &exact.last}) m->value = other.at(m->n);
    return exact.bend(rate);
  }
  // From early on, where a hunt is strong: late points may be level for want of effort.
  bool is_level() const { return last.value <= 1.1 * early; }
  // A bend alone may be that of a few units in a large cost.
  bool overshoots(Rate rate) const {
    const double excess = last.value - middle.value - foretold(rate);
    return excess >= 0.15 * last.value && excess >= 4;
  }
};

// The least bend of the next two rates up, which where x is small need not be in their order.
double rivals_bend(const Halves& halves, Rate rate) {
  return std::min(halves.bend_of(rate.next(), rate), halves.bend_of(rate.next().next(), rate));
}

Judgement judge_constant(std::span<const Measurement> points) {
  const Halves halves(points);
  if (halves.is_level()) return Judgement::consistent;
  const bool still_rises = points.back().value > 1.1 * points[points.size() - 2].value;
  return still_rises && halves.last.value >= 1.75 * halves.settled + 4 ? Judgement::refuted
                                                                       : Judgement::undecided;
}

// Every value may be too low, so to refute, the middle is raised to the steepest line up to it.
Halves with_benefit_of_doubt(std::span<const Measurement> points, Rate rate) {
  Halves halves(points);
  const Measurement first = halves.first;
  const auto way = [&](double n) { return rate.at(n) - rate.at(first.n); };
  for (const Measurement point : points.subspan(2)) {
    if (point.n < halves.middle.n && way(point.n) > 0)
      halves.middle.value =
          std::max(halves.middle.value,
                   first.value + (point.value - first.value) * way(halves.middle.n) / way(point.n));
  }
  return halves;
}

bool is_beyond(const Halves& halves, Rate rate) {
  const double rival = rivals_bend(halves, rate);
  return halves.overshoots(rate) &&
         halves.bend(rate) >=
             (rival >= least_telling_bend ? std::max(1.4, std::pow(rival, 2.0 / 3)) : 2);
}

Judgement judge_whole(std::span<const Measurement> points, Rate rate) {
  if (!rate.grows()) return judge_constant(points);
  if (is_beyond(with_benefit_of_doubt(points, rate), rate)) return Judgement::refuted;
  const Halves halves(points);
  const double rival = rivals_bend(halves, rate);
  const bool keeps_to_it = rival >= least_telling_bend && halves.bend(rate) <= std::cbrt(rival);
  return keeps_to_it || halves.last.value == halves.first.value ? Judgement::consistent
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
  // As printed, log x / log log x falls at first.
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
        std::log(m.n * m.n / (1.01 * points.front().n * points.back().n)));  // Of two, the later.
  });
  return 1 + (nearest - inner.begin());
}

// A hunt loses its grip as N grows, so a series that was beyond the rate once is not cleared by
// falling back.
Judgement judge(std::span<const Measurement> points, Rate rate) {
  if (points.size() < least_judged_points) return Judgement::undecided;

  const Judgement whole = judge_whole(points, rate);
  for (std::size_t count = least_judged_points + 1;
       count < points.size() && whole == Judgement::consistent; ++count) {
    if (rate.grows() && is_beyond(Halves(points.first(count)), rate)) return Judgement::undecided;
  }
  return whole;
}

bool is_far_beyond(std::span<const Measurement> points, Rate rate) {
  if (points.size() < least_judged_points || judge_whole(points, rate) != Judgement::refuted)
    return false;
  const Halves halves(points);
  return rate.grows() ? points.size() > least_judged_points &&
                            with_benefit_of_doubt(points, rate).bend(rate) >= 3
                      : halves.last.value >= 3 * halves.settled;
}

std::optional<Rate> nearest_rate(std::span<const Measurement> points) {
  if (points.size() < least_judged_points) return std::nullopt;
  const Halves halves(points);
  if (halves.is_level()) return Rate{};
  if (halves.last.value == halves.middle.value) return std::nullopt;
  std::vector<Rate> usual = {{0, 1}, {1}, {2}, {3}};
  if (halves.last.n >= 1000 * halves.first.n)
    usual.insert(usual.end(), {{0, 2}, {1, 1}});  // Only a wide series tells these.
  return std::ranges::min(usual, {},
                          [&](Rate rate) { return std::abs(std::log(halves.bend(rate))); });
}

}  // namespace adversary
