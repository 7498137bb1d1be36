// `growth`: hold the costs that locks claim to a test.
#include "apps/command/command.h"
#include "apps/experiments/growth_report.h"

namespace adversary::command {
namespace {

std::vector<growth::Row> rows_for(const std::string& word, const growth::Options& options) {
  if (word != "all" && word != "papers") return measure_claims(word, growth::Claims::all, options);
  std::vector<growth::Row> rows;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.family == "broken" || options.budget.halted()) continue;
    std::ranges::move(
        measure_claims(std::string(entry.name),
                       word == "all" ? growth::Claims::all : growth::Claims::cited, options),
        std::back_inserter(rows));
  }
  return rows;
}

Report try_claims(const Arguments& arguments) {
  const growth::Options options{
      arguments.number("--effort", growth::usual_effort, 1000, std::uint64_t{1} << 40),
      configuration(arguments, 2).params, arguments.limits};
  std::vector<growth::Row> rows;
  for (const std::string& word : arguments.all("ALG"))
    std::ranges::move(rows_for(word, options), std::back_inserter(rows));
  Report report{.outcome = options.budget.halted() ? Outcome::limit : Outcome::ok,
                .text = describe(rows)};
  std::vector<JsonObject> keys;
  for (const growth::Row& row : rows) {
    keys.push_back(growth::keys_of(row));
    report.refutes = report.refutes || row.judgement == Judgement::refuted;
    const Outcome outcome = row.decisive().outcome;
    if (outcome != Outcome::ok && !is_finding(report.outcome)) report.outcome = outcome;
  }
  report.json.add("rows", keys);
  return report;
}

const Registration of_growth(
    {"growth",
     "Hold the costs that locks claim to a test, as a Markdown table",
     "growth mcs yang-anderson",
     {{"ALG", "Names from `adversary list`, paths, `all` or `papers`", Option::Kind::repeated},
      {"--effort", "The steps to spend on each point (10^7)"},
      {"--param", "Set a param of the locks, as in K=3", Option::Kind::repeated}},
     try_claims});

}  // namespace
}  // namespace adversary::command
