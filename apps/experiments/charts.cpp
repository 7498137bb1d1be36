#include "apps/experiments/charts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "apps/experiments/render.h"
#include "lib/render/page.h"
#include "lib/render/plot.h"

namespace adversary::sweep {
namespace {

using Style = Chart::Series::Style;

std::optional<double> number_in(const Row& row, const std::string& column) {
  if (column == "n") return row.n;
  if (const auto* count = std::get_if<std::uint64_t>(&row.point[column]))
    return static_cast<double>(*count);
  if (const auto* real = std::get_if<double>(&row.point[column])) return *real;
  return std::nullopt;
}

Chart::Series curve_through(const std::vector<Measurement>& points) {
  constexpr int pieces = 60;
  const std::vector<Fit> fits = fit_growth(points);
  if (fits.empty()) return {};
  Chart::Series curve{"fit: " + formula(fits.front()), Style::fitted};
  const double first = std::max(least_fitted_n, points.front().n);
  for (int i = 0; i <= pieces; ++i) {
    const double n = first * std::pow(points.back().n / first, static_cast<double>(i) / pieces);
    curve.points.push_back({n, fits.front().at(n)});
  }
  return curve;
}

Chart chart_of(const Figure& figure, const std::string& algorithm, const Result& result,
               const std::string& cap) {
  Chart chart{algorithm, figure.x.second, figure.quantity};
  const auto add = [&](const Figure::Column& column, Style style) {
    Chart::Series& series = chart.series.emplace_back(Chart::Series{column.second, style});
    for (const Row& row : result.rows) {
      const auto x = number_in(row, figure.x.first);
      const auto y = number_in(row, column.first);
      const bool belongs =
          style == Style::capped ? row.point.capped : style != Style::measured || !row.point.capped;
      if (row.algorithm == algorithm && x && y && belongs) series.points.push_back({*x, *y});
    }
    std::ranges::stable_sort(series.points, {}, &Measurement::n);
  };
  add(figure.measured, Style::measured);
  chart.series.push_back(curve_through(chart.series.front().points));
  add({figure.measured.first,
       figure.measured.second + ", capped by " + cap + ": at least this; not fitted"},
      Style::capped);
  for (const auto& column : figure.baselines) add(column, Style::baseline);
  for (const auto& column : figure.references) add(column, Style::reference);
  return chart;
}

}  // namespace

Drawing draw(const Experiment& experiment, const Result& result) {
  std::vector<Chart> charts;
  for (std::size_t i = 0; i < result.rows.size(); ++i) {
    const std::string& algorithm = result.rows[i].algorithm;
    if (i > 0 && result.rows[i - 1].algorithm == algorithm) continue;
    for (const Figure& figure : experiment.figures)
      charts.push_back(chart_of(figure, algorithm, result, experiment.cap));
  }
  return draw_charts(charts, "adversary sweep " + experiment.name);
}

std::string to_html(const Experiment& experiment, const Result& result) {
  const Drawing drawing = draw(experiment, result);
  return plain_page(drawing.title,
                    fmt::format("<figure>{}</figure>\n<pre>{}</pre>\n", to_svg(drawing),
                                escaped(to_text(experiment, result))));
}

}  // namespace adversary::sweep
