#include "constructions/sweep/sweep.h"

#include <fmt/core.h>

#include <span>

namespace adversary::sweep {
namespace {

std::vector<ProgramPtr> compile_all(const Source& lock, const Experiment& experiment,
                                    const Plan& plan) {
  std::vector<ProgramPtr> programs;
  Configuration configuration = plan.configuration;
  for (const std::uint32_t n : plan.sizes) {
    configuration.n = n;
    programs.push_back(compile(lock, configuration));
    if (experiment.admit) experiment.admit(*programs.back());
  }
  return programs;
}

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

Result run(const Experiment& experiment, const Plan& plan) {
  std::vector<std::vector<ProgramPtr>> series;
  series.reserve(plan.locks.size());
  for (const Source& lock : plan.locks) series.push_back(compile_all(lock, experiment, plan));

  Result result;
  for (const std::vector<ProgramPtr>& programs : series) {
    if (programs.empty()) continue;
    const std::string& algorithm = programs.front()->name();
    for (const ProgramPtr& program : programs) {
      if (plan.progress) plan.progress(fmt::format("{}, n = {}", algorithm, program->n()));
      result.rows.push_back({algorithm, program->n(), experiment.measure(program)});
      result.outcome = graver(result.outcome, result.rows.back().point.outcome);
    }
    const auto rows = std::span(result.rows).last(programs.size());
    for (const std::string& column : experiment.fitted) {
      result.trends.push_back({algorithm, column, fit_column(rows, column)});
    }
  }
  return result;
}

}  // namespace adversary::sweep
