#include "apps/experiments/sweep.h"

#include <fmt/core.h>

#include <span>

#include "apps/experiments/workload.h"
#include "lib/language/compiler/compile.h"

namespace adversary::sweep {
namespace {

std::vector<Fit> fit_column(std::span<const Row> rows, const std::string& column) {
  std::vector<Measurement> points;
  for (const Row& row : rows) {
    if (row.point.outcome != Outcome::ok) continue;
    points.push_back({static_cast<double>(row.n),
                      static_cast<double>(std::get<std::uint64_t>(row.point[column]))});
  }
  return fit_growth(std::move(points));
}

Outcome graver(Outcome so_far, Outcome next) {
  const bool is_finding = so_far != Outcome::ok && so_far != Outcome::limit;
  return is_finding || next == Outcome::ok ? so_far : next;
}

}  // namespace

const Datum& Point::operator[](const std::string& column) const {
  static const Datum nothing;
  const auto found = data.find(column);
  return found == data.end() ? nothing : found->second;
}

void Point::put(const std::string& name, const Spread& spread) {
  data[name + "_min"] = spread.least;
  data[name + "_mean"] = spread.mean();
  data[name + "_max"] = spread.greatest;
}

Result run(const Experiment& experiment, const Plan& plan) {
  std::vector<ProgramPtr> programs;
  Configuration configuration = plan.configuration;
  for (const Source& lock : plan.locks) {
    for (const std::uint32_t n : plan.sizes) {
      configuration.n = n;
      programs.push_back(compile(lock, configuration));
    }
  }
  const std::vector<Tally> tallies = measure_all(experiment, plan, programs);

  Result result;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    const Program& program = *programs[i];
    const Tally& tally = tallies[i];
    // A row that stopped has no data: the runs before the stop would be taken for all.
    Point point{tally.outcome, tally.message};
    if (tally.outcome == Outcome::ok && tally.runs < experiment.runs(program)) {
      point = {Outcome::limit,
               fmt::format("halted after {} of {} runs", tally.runs, experiment.runs(program))};
      result.can_resume = !plan.state_file.empty();
    }
    if (point.outcome == Outcome::ok) point = experiment.conclude(program, tally);
    result.outcome = graver(result.outcome, point.outcome);
    result.rows.push_back({program.name(), program.n(), std::move(point)});
    if ((i + 1) % plan.sizes.size() != 0) continue;
    for (const std::string& column : experiment.fitted) {
      result.trends.push_back({program.name(), column,
                               fit_column(std::span(result.rows).last(plan.sizes.size()), column)});
    }
  }
  return result;
}

}  // namespace adversary::sweep
