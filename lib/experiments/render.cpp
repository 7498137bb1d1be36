#include "lib/experiments/render.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "constructions/metasteps/report.h"
#include "lib/base/text.h"
#include "lib/render/exports.h"
#include "lib/render/table.h"

namespace adversary::sweep {
namespace {

constexpr std::size_t terminal_width = 100;
constexpr std::size_t most_shown_of_an_order = 12;

struct ForTerminal {
  std::string operator()(std::monostate) const { return "-"; }
  std::string operator()(bool verdict) const { return verdict ? "yes" : "no"; }
  std::string operator()(std::uint64_t count) const { return std::to_string(count); }
  std::string operator()(double number) const { return fmt::format("{:.2f}", number); }
  std::string operator()(const std::string& text) const { return text; }
  std::string operator()(const std::vector<std::uint32_t>& order) const {
    return metasteps::describe_order(order, most_shown_of_an_order);
  }
};

struct ForCsv {
  std::string operator()(std::monostate) const { return {}; }
  std::string operator()(bool verdict) const { return to_json(verdict); }
  std::string operator()(std::uint64_t count) const { return std::to_string(count); }
  std::string operator()(double number) const { return fmt::format("{:.6f}", number); }
  std::string operator()(const std::string& text) const { return csv_text(text); }
  std::string operator()(const std::vector<std::uint32_t>& order) const {
    return (*this)(metasteps::describe_order(order, order.size()));
  }
};

struct ForJson {
  std::string operator()(std::monostate) const { return "null"; }
  std::string operator()(const auto& value) const { return to_json(value); }
};

bool any_capped(const std::vector<Row>& rows) {
  return std::ranges::any_of(rows, [](const Row& row) { return row.point.capped; });
}

// Columns that would not fit go to a further table, which repeats the algorithm and n.
std::string tables(const Experiment& experiment, const std::vector<Row>& rows) {
  using Cells = std::vector<std::vector<std::string>>;
  Cells keys = {{"algorithm", "n"}};
  for (const Row& row : rows) keys.push_back({row.algorithm, std::to_string(row.n)});
  const auto with = [&](Cells cells, const std::string& column) {
    cells[0].push_back(column);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const Point& point = rows[r].point;
      cells[r + 1].push_back(
          std::visit(ForTerminal(), column == "capped" ? Datum(point.capped) : point[column]));
    }
    return cells;
  };
  if (any_capped(rows)) keys = with(keys, "capped");

  std::string text;
  Cells cells = keys;
  for (const std::string& column : experiment.columns) {
    if (cells != keys && text_table(with(cells, column)).find('\n') > terminal_width) {
      text += fmt::format("{}\n", text_table(cells));
      cells = keys;
    }
    cells = with(std::move(cells), column);
  }
  return text + text_table(cells);
}

std::string describe(const Trend& trend) {
  std::string text = fmt::format("{}: {} ", trend.algorithm, trend.column);
  if (trend.fits.empty()) {
    return text + fmt::format("has too few points for a fit, which needs {} with n >= {}.\n",
                              least_fitted_points, least_fitted_n);
  }
  const Fit& best = trend.fits.front();
  text += fmt::format("grows as {}; about {}, residual {:.2f}.\n", name(best.growth), formula(best),
                      best.residual);
  for (std::size_t i = 1; i < trend.fits.size(); ++i) {
    text += fmt::format("  The points cannot tell this from {} (residual {:.2f}).\n",
                        name(trend.fits[i].growth), trend.fits[i].residual);
  }
  return text;
}

JsonObject keys_of(const Trend& trend) {
  JsonObject json;
  json.add("algorithm", trend.algorithm).add("column", trend.column);
  if (trend.fits.empty()) return json.add_raw("growth", "null");
  std::vector<JsonObject> rivals(trend.fits.size() - 1);
  for (std::size_t i = 0; i < trend.fits.size(); ++i) {
    const Fit& fit = trend.fits[i];
    (i == 0 ? json : rivals[i - 1])
        .add("growth", name(fit.growth))
        .add("slope", fit.slope)
        .add("intercept", fit.intercept)
        .add("residual", fit.residual);
  }
  return json.add("rivals", rivals);
}

}  // namespace

std::string formula(const Fit& fit) {
  if (fit.growth == Growth::constant) return fmt::format("{:.4g}", fit.intercept);
  if (std::abs(fit.intercept) < 1e-9) return fmt::format("{:.4g} {}", fit.slope, name(fit.growth));
  return fmt::format("{:.4g} {} {} {:.4g}", fit.slope, name(fit.growth),
                     fit.intercept < 0 ? '-' : '+', std::abs(fit.intercept));
}

std::string to_text(const Experiment& experiment, const Result& result) {
  std::string text = fmt::format("{}\n{}\n", tables(experiment, result.rows), experiment.legend);
  if (any_capped(result.rows))
    text +=
        fmt::format("{} ended the capped rows. More may force more, so they stay out of the fit.\n",
                    experiment.cap);
  std::set<std::string> assuming;
  for (const Row& row : result.rows) {
    if (row.point.is_assumed && assuming.insert(row.algorithm).second)
      text += fmt::format("{}: only executions that keep to the lock's assumptions count.\n",
                          row.algorithm);
  }
  for (const Trend& trend : result.trends) text += describe(trend);
  if (result.outcome != Outcome::ok) text += '\n';
  for (const Row& row : result.rows) {
    if (row.point.outcome == Outcome::ok) continue;
    text += fmt::format("{}, n = {}: {}, {}\n", row.algorithm, row.n, name(row.point.outcome),
                        row.point.message);
  }
  if (!result.notes.empty()) text += fmt::format("\n{}\n", joined(result.notes, "\n"));
  return text;
}

std::string to_csv(const Experiment& experiment, const Result& result) {
  const ForCsv cell;
  std::string text = "algorithm,n,outcome";
  for (const std::string& column : experiment.columns) text += fmt::format(",{}", cell(column));
  text += !experiment.cap.empty() ? ",message,capped\r\n" : ",message\r\n";
  for (const Row& row : result.rows) {
    text += fmt::format("{},{},{}", cell(row.algorithm), row.n, name(row.point.outcome));
    for (const std::string& column : experiment.columns) {
      text += fmt::format(",{}", std::visit(cell, row.point[column]));
    }
    text +=
        fmt::format(",{}{}\r\n",
                    cell(row.point.is_assumed ? "under the lock's assumptions" : row.point.message),
                    !experiment.cap.empty() ? ',' + cell(row.point.capped) : "");
  }
  return text;
}

void add_keys(JsonObject& json, const Experiment& experiment, const Result& result) {
  std::vector<JsonObject> rows;
  for (const Row& row : result.rows) {
    JsonObject& keys = rows.emplace_back();
    keys.add("algorithm", row.algorithm).add("n", row.n).add("outcome", name(row.point.outcome));
    for (const std::string& column : experiment.columns) {
      keys.add_raw(column, std::visit(ForJson(), row.point[column]));
    }
    keys.add("capped", row.point.capped).add("assumed", row.point.is_assumed);
    if (row.point.outcome != Outcome::ok) keys.add("message", row.point.message);
  }
  std::vector<JsonObject> fits(result.trends.size());
  std::ranges::transform(result.trends, fits.begin(), keys_of);
  json.add("sweep", experiment.name).add("rows", rows).add("fits", fits);
  if (!result.notes.empty()) json.add("notes", result.notes);
}

}  // namespace adversary::sweep
