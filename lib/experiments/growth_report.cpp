#include "lib/experiments/growth_report.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "lib/base/text.h"
#include "lib/render/assumptions.h"

namespace adversary::growth {
namespace {

std::string setting_of(const Series& series) {
  std::vector<std::string> sizes;
  for (const Measurement& point : series.points) {
    const auto x = static_cast<std::uint32_t>(point.n);
    sizes.push_back(x > 1000 && std::has_single_bit(x) ? fmt::format("2^{}", std::countr_zero(x))
                                                       : std::to_string(x));
  }
  const std::string_view gap = series.fixed.empty() ? "" : series.letter == "k" ? " " : "; ";
  return fmt::format("{}{}{} = {}", series.fixed, gap, series.letter,
                     sizes.empty() ? "-" : joined(sizes));
}

std::string measured_in(const Series& series) {
  std::vector<std::string> values;
  values.reserve(series.points.size());
  for (const Measurement& point : series.points)
    values.push_back(
        fmt::format("{:.{}f}", point.value, point.value == std::floor(point.value) ? 0 : 1));
  if (series.is_unbounded) values.back() = "unbounded";
  if (series.is_assumed && !values.empty()) values.back() += " (under the lock's assumptions)";
  return joined(values) + (series.ending.empty()
                               ? ""
                               : fmt::format("{}{}", values.empty() ? "" : "; ", series.ending));
}

std::string fit_of(const Series& series) {
  if (series.is_unbounded) return "unbounded";
  if (!series.fit) return is_finding(series.outcome) ? std::string(name(series.outcome)) : "-";
  return series.fit->grows() ? series.fit->text(series.letter) : "levels off";
}

// Escapes Markdown, because a citation comes from the user's file.
std::string in_markdown(std::string_view text) {
  std::string plain;
  for (const char c : text)
    (plain += std::string_view("|<>&\\`[]").find(c) == std::string_view::npos ? "" : "\\") += c;
  return plain;
}

std::string table_of(const std::vector<ClaimRow>& rows) {
  std::string text =
      "| Lock | Cost | Claimed | Setting | Measured | Best fit | Verdict "
      "|\n|---|---|---|---|---|---|---|\n";
  for (const ClaimRow& row : rows) {
    const std::string& citation = row.claim.citation;
    for (const Series& series : row.series) {
      const bool is_first = &series == &row.series.front();
      text += is_first ? fmt::format("| {} | {} | {}{} |", row.algorithm, row.claim.subject(),
                                     row.claim.law_text,
                                     citation.empty() ? "" : " (" + in_markdown(citation) + ")")
                       : "| | | |";
      text += fmt::format(" {} | {} | {} |{}|\n", setting_of(series), measured_in(series),
                          fit_of(series),
                          !is_first       ? " "
                          : row.judgement ? fmt::format(" {} ", name(*row.judgement))
                                          : " - ");
    }
  }
  return text;
}

}  // namespace

std::string describe(const std::vector<ClaimRow>& rows) {
  std::string text = table_of(rows);
  std::set<std::string> reported;
  for (const ClaimRow& row : rows) {
    const Series& series = row.decisive();
    if (row.has_other_initial_states &&
        (&row == rows.data() || (&row - 1)->algorithm != row.algorithm))
      text += fmt::format("\n{}: {}\n", row.algorithm, least_initial_state_only);
    if (row.judgement == Judgement::refuted) {
      text += fmt::format("\n{}: `{}: {}` is refuted. The last figure at {} comes from\n\n    {}\n",
                          row.algorithm, row.claim.subject(), row.claim.law_text,
                          setting_of(series), series.command);
    } else if (is_finding(series.outcome) && reported.insert(row.algorithm).second) {
      text += fmt::format("\n{} is broken: {}. The witness comes from\n\n    {}\n", row.algorithm,
                          series.ending, series.command);
    }
  }
  return text +
         "\nCosts are what a search could force, so the worst cases may be higher; declared space "
         "is exact.\n"
         "A verdict holds for these sizes. Only an unbounded cost refutes a law for certain.\n";
}

JsonObject keys_of(const ClaimRow& row) {
  const auto keys_of_series = [](const Series& series) {
    return JsonObject()
        .add("setting", setting_of(series))
        .add("measured", measured_in(series))
        .add("fit", fit_of(series))
        .add("command", series.command);
  };
  std::vector<JsonObject> all;
  for (const Series& series : row.series) {
    std::vector<std::vector<double>> points;
    points.reserve(series.points.size());
    for (const Measurement& point : series.points) points.push_back({point.n, point.value});
    JsonObject& keys = all.emplace_back(keys_of_series(series));
    keys.add("letter", series.letter)
        .add("points", points)
        .add("unbounded", series.is_unbounded)
        .add("assumed", series.is_assumed);
    if (row.judgement) keys.add("verdict", name(series.judgement));
  }
  const bool is_claimed = row.judgement.has_value();
  return JsonObject()
      .add("algorithm", row.algorithm)
      .add("cost", row.claim.subject())
      .add("claimed", row.claim.law_text)
      .add("citation", row.claim.citation)
      .add_all(keys_of_series(row.decisive()))
      .add("verdict", is_claimed ? std::optional(name(*row.judgement)) : std::nullopt)
      .add("agrees",
           is_claimed ? std::optional(row.judgement == Judgement::consistent) : std::nullopt)
      .add("first_initial_state_only", row.has_other_initial_states)
      .add("series", all);
}

}  // namespace adversary::growth
