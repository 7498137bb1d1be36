#include "apps/experiments/growth_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "apps/experiments/experiments.h"
#include "lib/language/compiler/compile.h"
#include "lib/search/search.h"

namespace adversary::sweep {
namespace {

constexpr std::uint32_t most_contenders = 32;  // Where N is large.
constexpr std::uint64_t amortized_samples = 10;

// One point of a row.
struct Setup {
  std::uint32_t x = 0;
  Configuration configuration;
  std::optional<std::uint32_t> contention;
};

struct Axis {
  std::string description;
  char letter = 'N';
  std::vector<Setup> setups;
};

std::vector<Axis> axes_for(const CostClaim& claim) {
  const auto axis = [](std::string description, char letter, const std::vector<std::uint32_t>& xs,
                       auto setup) {
    Axis result{std::move(description), letter};
    for (const std::uint32_t x : xs) result.setups.push_back(setup(x));
    return result;
  };
  const std::vector<std::uint32_t> small = {4, 8, 16, 32, 64};
  if (claim.law.find('k') != std::string::npos) {
    std::vector<Axis> axes;
    for (const std::uint32_t n : {64U, 1U << 16}) {
      axes.push_back(axis(fmt::format("N = {}; k = 1, 2, 4 … 32", n), 'k', {1, 2, 4, 8, 16, 32},
                          [&](std::uint32_t k) {
                            return Setup{k, {n}, k};
                          }));
    }
    return axes;
  }
  if (claim.law.find('K') != std::string::npos) {
    return {axis("N = 128; K = 4, 8 … 64", 'K', small, [](std::uint32_t k) {
      return Setup{k, {128, {{"K", Value::integer(k)}}}};
    })};
  }
  if (claim.growth == Growth::constant || claim.growth >= Growth::linear)
    return {axis("N = 4, 8 … 64", 'N', small, [](std::uint32_t n) { return Setup{n, {n}}; })};
  return {axis("N = 2^5, 2^8 … 2^20", 'N', {32, 1U << 8, 1U << 11, 1U << 14, 1U << 17, 1U << 20},
               [](std::uint32_t n) {
                 return Setup{n, {n}, most_contenders};
               })};
}

class Measurer {
 public:
  Measurer(const Source& lock, const CostClaim& claim, const Budget& budget)
      : lock_(lock),
        claim_(claim),
        budget_(budget.without_progress()),
        sample_(compile(lock, {})) {}

  std::vector<GrowthRow> rows() const {
    if (!claim_.growth) return {unbounded()};
    std::vector<GrowthRow> all;
    for (const Axis& axis : axes_for(claim_)) {
      if (claim_.kind == CostClaim::Kind::solo) {
        all.push_back(row(axis, {Schedule::solo}, ""));
      } else if (claim_.kind == CostClaim::Kind::worst) {
        all.push_back(
            row(axis, {Schedule::round_robin, Schedule::random, Schedule::oblivious}, ""));
      } else if (!sample_->first_use(Op::flip)) {
        all.push_back(row(axis, {Schedule::random}, ""));
      } else {
        for (const Schedule schedule :
             {Schedule::oblivious, Schedule::locality_aware, Schedule::strong})
          all.push_back(row(axis, {schedule}, fmt::format("; {}", name(schedule))));
        all.back().claimed = "none";  // Nothing is claimed against one who sees the coins.
        all.back().agrees.reset();
      }
    }
    return all;
  }

 private:
  GrowthRow unbounded() const {
    const search::Worst worst =
        search::worst(compile(lock_, {3}),
                      {.passages = 1, .max_states = 300'000, .budget = budget_}, claim_.measure);
    GrowthRow result{sample_->name(), claim_.subject(), claim_.law, "N = 3; every schedule"};
    result.measured =
        worst.unbounded ? "a cycle that adds to one passage" : std::to_string(worst.maximum);
    result.fit = worst.unbounded ? "unbounded" : "-";
    result.outcome = worst.verdict.outcome;
    if (result.outcome == Outcome::ok) result.agrees = worst.unbounded;
    return result;
  }

  Point measure(const Setup& setup, Schedule schedule) const {
    const bool amortized = claim_.kind == CostClaim::Kind::amortized;
    const RunOptions options{.schedule = schedule,
                             .passages = sample_->is_one_time() || schedule == Schedule::solo ? 1U
                                         : amortized                                          ? 4U
                                                                                              : 2U,
                             .contention = setup.contention,
                             .budget = budget_};
    const std::uint64_t samples = amortized ? amortized_samples : is_seeded(schedule) ? 2 : 1;
    return run(runs(options, claim_.measure, samples), {.locks = {lock_},
                                                        .sizes = {setup.configuration.n},
                                                        .configuration = setup.configuration,
                                                        .budget = budget_})
        .rows.front()
        .point;
  }

  GrowthRow row(const Axis& axis, const std::vector<Schedule>& schedules,
                const std::string& note) const {
    GrowthRow result{sample_->name(), claim_.subject(), claim_.law, axis.description + note};
    std::vector<Measurement> points;
    for (const Setup& setup : axis.setups) {
      double value = 0;
      std::string text;
      for (const Schedule schedule : schedules) {
        const Point point = measure(setup, schedule);
        result.outcome = point.outcome;
        if (point.outcome != Outcome::ok) {
          result.fit = name(point.outcome);
          return result;
        }
        if (claim_.kind == CostClaim::Kind::amortized) {
          value = std::get<double>(point["amortized"]);
          text = fmt::format("{:.1f} ± {:.1f}", value, std::get<double>(point["margin_95"]));
        } else {
          value = std::max(value, static_cast<double>(std::get<std::uint64_t>(point["cost_max"])));
          text = fmt::format("{:.0f}", value);
        }
      }
      points.push_back({static_cast<double>(setup.x), value});
      result.measured += (result.measured.empty() ? "" : ", ") + text;
    }
    if (claim_.law.starts_with("min(")) {
      judge_capped(result, points, std::log2(axis.setups.front().configuration.n));
    } else {
      judge(result, points, axis.letter);
    }
    return result;
  }

  // A worst case that is sampled creeps up to its bound, so a series that ends flat counts as flat.
  void judge(GrowthRow& result, const std::vector<Measurement>& points, char letter) const {
    constexpr double flat = 1.15;
    const std::vector<Fit> fits = fit_growth(points);
    const bool ends_flat = points.back().value <= flat * points[points.size() - 3].value;
    result.fit = ends_flat ? "levels off" : name(fits.front().growth);
    if (!ends_flat) std::ranges::replace(result.fit, 'n', letter);
    result.agrees = ends_flat || std::ranges::any_of(fits, [&](const Fit& fit) {
                      return fit.growth <= claim_.growth;
                    });
  }

  // No single law fits a line that ends in a plateau, so the claimed shape is divided out.
  static void judge_capped(GrowthRow& result, const std::vector<Measurement>& points, double cap) {
    constexpr double slack = 1.25;
    std::vector<double> ratios(points.size());
    std::ranges::transform(points, ratios.begin(),
                           [&](Measurement m) { return m.value / std::min(m.n, cap); });
    const auto [low, high] = std::ranges::minmax(ratios);
    result.fit = fmt::format("{:.0f} to {:.0f} times that", low, high);
    result.agrees = ratios.back() <= slack * std::max(ratios[0], ratios[2]);
  }

  const Source& lock_;
  const CostClaim& claim_;
  Budget budget_;
  ProgramPtr sample_;
};

}  // namespace

std::vector<GrowthRow> measure_claims(const Source& lock, const Budget& budget) {
  std::vector<GrowthRow> rows;
  for (const CostClaim& claim : claims_of(lock).costs) {
    budget.show(fmt::format("{}: {}", lock.name, claim.subject()));
    std::ranges::move(Measurer(lock, claim, budget).rows(), std::back_inserter(rows));
  }
  return rows;
}

}  // namespace adversary::sweep
