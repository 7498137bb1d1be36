#include "apps/experiments/growth_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "algorithms/catalogue.h"
#include "lib/base/errors.h"

namespace adversary::growth {
namespace {

// Returns whether the series goes on.
bool extend(Series& series, const Axis& axis, const Axis::Stop& stop, const Reading& reading,
            bool is_claimed) {
  const std::string place = fmt::format("{} = {}", axis.letter, stop.x);
  if (reading.outcome != Outcome::ok) {
    series.outcome = reading.outcome;
    series.command = reading.command;
    series.ending = fmt::format("{} at {}", name(reading.outcome), place);
    return false;
  }
  // A worst case does not fall, so a hunt that finds much less than before has lost its grip.
  const bool has_slipped = axis.rate.grows() && !series.points.empty() &&
                           reading.value < 0.9 * series.points.back().value;
  series.points.push_back({static_cast<double>(stop.x), reading.value});
  series.is_unbounded = reading.is_unbounded;
  series.is_assumed = series.is_assumed || reading.is_assumed;
  const bool is_settled =
      reading.is_unbounded || (is_claimed && is_far_beyond(series.points, axis.rate));
  if (!is_settled && (reading.is_capped || has_slipped)) {
    series.points.pop_back();
    series.ending +=
        fmt::format("{} {}", series.ending.empty() ? "the effort was too small for" : ",", place);
    return true;
  }
  series.command = reading.command;
  return !is_settled;
}

// A middle that was hunted too weakly looks like a bend, so a series that is in doubt gets a second
// try there.
void hunt_middle_again(Series& series, Probe& probe, Quantity quantity, const Axis& axis) {
  if (quantity.kind != Quantity::Kind::worst || !axis.rate.grows() || series.is_unbounded ||
      series.points.size() < least_judged_points ||
      judge(series.points, axis.rate) == Judgement::consistent ||
      is_far_beyond(series.points, axis.rate))
    return;
  Measurement& middle = series.points[middle_of(series.points)];
  Setting setting =
      std::ranges::find(axis.stops, static_cast<std::uint32_t>(middle.n), &Axis::Stop::x)->setting;
  setting.efforts = 8;
  const Reading& reading = probe.read(quantity, setting);
  if (reading.outcome == Outcome::ok && !reading.is_unbounded) {
    middle.value = std::max(middle.value, reading.value);
  } else {
    extend(series, axis, {static_cast<std::uint32_t>(middle.n), setting}, reading, true);
  }
}

Series walk(Probe& probe, Quantity quantity, const Axis& axis, bool is_claimed = true) {
  Series series{axis.letter, axis.fixed};
  std::optional<InputError> refusal;
  for (const Axis::Stop& stop : axis.stops) {
    try {
      if (!extend(series, axis, stop, probe.read(quantity, stop.setting), is_claimed)) break;
    } catch (const InputError& error) {  // A lock need not exist at every size.
      if (!refusal)
        series.ending = fmt::format("it does not compile at {} = {}", axis.letter, stop.x);
      refusal = error;
    }
  }
  if (refusal && series.points.empty() && series.outcome == Outcome::ok) throw InputError(*refusal);
  if (is_claimed && series.outcome == Outcome::ok) hunt_middle_again(series, probe, quantity, axis);
  if (!series.is_unbounded) series.fit = nearest_rate(series.points);
  series.judgement = series.is_unbounded ? Judgement::refuted : judge(series.points, axis.rate);
  // Over a short way everything is level.
  const bool is_short =
      series.outcome != Outcome::ok || (!series.ending.empty() && !axis.rate.grows());
  if (series.judgement == Judgement::consistent && (is_short || !probe.is_strong_for(quantity)))
    series.judgement = Judgement::undecided;
  return series;
}

// Only a cycle shows that a cost has no bound, and no search that it has one at every N.
Series seek_unbounded(Probe& probe, Quantity quantity, const Setting& base) {
  Axis axis{"N"};
  for (const std::uint32_t n : {3U, 4U, 8U}) axis.stops.push_back({n, {n, base.params}});
  Series series = walk(probe, quantity, axis);
  const bool is_exact = quantity.kind == Quantity::Kind::space && series.outcome == Outcome::ok;
  series.judgement = series.is_unbounded ? Judgement::consistent
                     : is_exact          ? Judgement::refuted
                                         : Judgement::undecided;
  return series;
}

// The small sizes first, and the wide ones if the cost is slow enough for them.
Series survey(Probe& probe, Quantity quantity, const Setting& base) {
  Series small = walk(probe, quantity, axis_of_sizes(quantity, {1}, base), false);
  if (!small.fit || small.fit->power > 0 || small.outcome != Outcome::ok) return small;
  return walk(probe, quantity, axis_of_sizes(quantity, {0, 1}, base), false);
}

Row try_claim(Probe& probe, const CostClaim& claim, Crowd::Kind contention, Setting base) {
  for (const auto& [name, value] : claim.params) base.params[name] = value;
  Row row{.claim = claim};
  if (!claim.law) {
    row.series = {seek_unbounded(probe, claim.quantity, base)};
  } else {
    for (const Axis& axis : axes_of(claim, contention, base, probe.program(base)->params())) {
      const Series& series = row.series.emplace_back(walk(probe, claim.quantity, axis));
      if (series.judgement == Judgement::refuted || series.outcome != Outcome::ok) break;
    }
  }
  row.judgement = std::ranges::max(row.series, {}, &Series::judgement).judgement;
  return row;
}

}  // namespace

const Series& Row::decisive() const {
  return series.back().outcome != Outcome::ok
             ? series.back()
             : *std::ranges::max_element(series, {}, &Series::judgement);
}

std::vector<Row> measure_claims(const std::string& lock, Claims which, const Options& options) {
  using Kind = Quantity::Kind;
  const Source source = find_source(lock);
  const LockClaims claims = claims_of(source);
  Probe probe(lock, source, options);
  const Setting base{.params = options.params};
  const std::string algorithm = probe.program(base)->name();
  std::vector<Row> rows;
  const auto goes_on = [&] { return rows.empty() || !options.budget.halted(); };
  for (const CostClaim& claim : claims.costs) {
    if (goes_on() && (which == Claims::all || !claim.citation.empty()))
      rows.push_back(try_claim(probe, claim, claims.contention, base));
  }
  for (const Quantity usual : {Quantity{Kind::solo, Cost::steps},
                               {Kind::worst, Cost::cc_wb},
                               {Kind::worst, Cost::dsm},
                               {Kind::space}}) {
    if (goes_on() && which == Claims::all && claims.costs.empty())
      rows.push_back({.claim = {.quantity = usual, .law_text = "none"},
                      .series = {survey(probe, usual, base)}});
  }
  for (Row& row : rows) row.algorithm = algorithm;
  return rows;
}

}  // namespace adversary::growth
