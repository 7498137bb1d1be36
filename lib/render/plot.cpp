#include "lib/render/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace adversary {
namespace {

using Kind = Shape::Kind;
using Anchor = Shape::Anchor;
using Style = Chart::Series::Style;

constexpr double chart_width = 400;
constexpr double plot_width = 320;
constexpr double plot_height = 190;
constexpr double left_margin = 58;
constexpr double top_margin = 50;
constexpr double legend_row = 14;

class Axis {
 public:
  Axis(double low, double high, bool may_be_logarithmic)
      : logarithmic_(may_be_logarithmic && low > 0 && high > 30 * low) {
    if (logarithmic_) {
      const double first = std::floor(std::log2(low));
      const double step = std::ceil((std::ceil(std::log2(high)) - first) / 8);
      while (ticks_.empty() || ticks_.back() < high)
        ticks_.push_back(std::exp2(first + step * count()));
      return;
    }
    const double rough = std::max(high / 6, 1.0);
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    const double step = unit * (rough <= unit       ? 1
                                : rough <= 2 * unit ? 2
                                : rough <= 5 * unit ? 5
                                                    : 10);
    while (ticks_.size() < 2 || ticks_.back() < high) ticks_.push_back(step * count());
  }

  const std::vector<double>& ticks() const { return ticks_; }
  std::string label(const std::string& name) const {
    return logarithmic_ ? name + " (log scale)" : name;
  }
  // From 0 to 1.
  double place(double value) const {
    return logarithmic_
               ? std::log2(value / ticks_.front()) / std::log2(ticks_.back() / ticks_.front())
               : value / ticks_.back();
  }
  std::string text(double tick) const {
    if (tick < 1e5) return fmt::format("{:g}", tick);
    return logarithmic_ ? fmt::format("2^{:.0f}", std::log2(tick)) : fmt::format("{:.3g}", tick);
  }

 private:
  double count() const { return static_cast<double>(ticks_.size()); }

  bool logarithmic_;
  std::vector<double> ticks_;
};

Axis axis_of(const Chart& chart, double Measurement::*coordinate, bool may_be_logarithmic) {
  double low = HUGE_VAL;
  double high = 0;
  for (const Chart::Series& series : chart.series) {
    for (const Measurement& point : series.points) {
      low = std::min(low, point.*coordinate);
      high = std::max(high, point.*coordinate);
    }
  }
  return {low, high, may_be_logarithmic};
}

void draw_series(Drawing& d, Style style, Ink ink, const std::vector<Point2>& path,
                 bool marks_all) {
  const bool has_line = style != Style::measured && style != Style::capped;
  if (has_line && path.size() > 1)
    d.add(style == Style::reference ? Kind::dashes : Kind::line, ink, path,
          style == Style::baseline ? 0.6 : 1.2);
  if (has_line && style != Style::baseline && path.size() > 1) return;
  const std::vector<Point2> marks =
      marks_all ? path : std::vector<Point2>{{(path[0].x + path[1].x) / 2, path[0].y}};
  for (const auto& [x, y] : marks) {
    if (style == Style::capped) {
      d.add(Kind::line, ink, {{x - 3, y + 2}, {x, y - 4}, {x + 3, y + 2}, {x - 3, y + 2}}, 1);
    } else {
      d.add(style == Style::measured ? Kind::dot : Kind::frame, ink, {{x, y}}, 2.6);
    }
  }
}

void draw_chart(Drawing& d, const Chart& chart, Point2 corner) {
  const Axis xs = axis_of(chart, &Measurement::n, true);
  const Axis ys = axis_of(chart, &Measurement::value, false);
  const double left = corner.x + left_margin;
  const double top = corner.y + top_margin;
  const double bottom = top + plot_height;
  const auto at = [&](Measurement m) {
    return Point2{left + plot_width * xs.place(m.n),
                  bottom - plot_height * std::max(0.0, ys.place(m.value))};
  };
  d.label({corner.x + 14, corner.y + 16}, chart.title, Anchor::start, Ink::black, 12);
  d.label({corner.x + 14, top - 14}, chart.y_label, Anchor::start, Ink::grey);
  d.label({left + plot_width / 2, bottom + 26}, xs.label(chart.x_label), Anchor::middle, Ink::grey);
  for (const double tick : ys.ticks()) {
    const double y = bottom - plot_height * ys.place(tick);
    d.add(Kind::line, tick == 0 ? Ink::black : Ink::pale, {{left, y}, {left + plot_width, y}}, 0.5);
    d.label({left - 6, y}, ys.text(tick), Anchor::end, Ink::black, 9);
  }
  for (const double tick : xs.ticks()) {
    const double x = left + plot_width * xs.place(tick);
    d.add(Kind::line, Ink::black, {{x, bottom}, {x, bottom + 4}}, 0.5);
    d.label({x, bottom + 12}, xs.text(tick), Anchor::middle, Ink::black, 9);
  }

  constexpr Ink reference_inks[] = {Ink::red, Ink::green, Ink::purple};
  std::size_t references = 0;
  std::vector<double> tag_heights;
  double y = bottom + 44;
  for (const Chart::Series& series : chart.series) {
    if (series.points.empty()) continue;
    const Ink ink = series.style == Style::reference
                        ? reference_inks[references++ % std::size(reference_inks)]
                    : series.style == Style::baseline ? Ink::grey
                                                      : Ink::blue;
    std::vector<Point2> path(series.points.size());
    std::ranges::transform(series.points, path.begin(), at);
    draw_series(d, series.style, ink, path, true);
    // The number ties a dashed line to its name without colour.
    const std::string tag =
        series.style == Style::reference ? fmt::format("({}) ", references) : "";
    if (!tag.empty()) {
      Point2 place{path.back().x + 4, path.back().y};
      while (std::ranges::any_of(tag_heights,
                                 [&](double other) { return std::abs(other - place.y) < 8; }))
        place.y -= 1;
      tag_heights.push_back(place.y);
      d.label(place, tag, Anchor::start, ink, 8);
    }
    draw_series(d, series.style, ink, {{left, y}, {left + 22, y}}, false);
    d.label({left + 28, y}, tag + series.name, Anchor::start, Ink::black, 9);
    y += legend_row;
  }
}

}  // namespace

Drawing draw_charts(const std::vector<Chart>& charts, std::string title) {
  Drawing d{std::move(title), chart_width * (charts.size() > 1 ? 2 : 1)};
  std::size_t series = 0;
  for (const Chart& chart : charts) series = std::max(series, chart.series.size());
  const double height = top_margin + plot_height + 50 + legend_row * static_cast<double>(series);
  for (std::size_t i = 0; i < charts.size(); ++i) {
    if (i % 2 == 0) d.height += height;
    draw_chart(d, charts[i], {i % 2 == 0 ? 0 : chart_width, d.height - height});
  }
  return d;
}

}  // namespace adversary
