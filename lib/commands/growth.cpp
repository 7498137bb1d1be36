// `growth`: test the asymptotic costs that locks claim.
#include "lib/commands/entries.h"
#include "lib/experiments/growth_report.h"

namespace adversary::command {
namespace {

std::vector<growth::ClaimRow> rows_for(const Arguments& arguments, const std::string& word,
                                       const growth::Options& options) {
  if (word != "all" && word != "papers")
    return measure_claims(word, arguments.source(word), growth::Claims::all, options);
  std::vector<growth::ClaimRow> rows;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.family == "broken" || options.budget.halted()) continue;
    std::ranges::move(
        measure_claims(std::string(entry.name), *find_in_catalogue(entry.name),
                       word == "all" ? growth::Claims::all : growth::Claims::cited, options),
        std::back_inserter(rows));
  }
  return rows;
}

Report test_claims(const Arguments& arguments) {
  const growth::Options options{
      arguments.number("--effort", growth::default_effort, 1000, std::uint64_t{1} << 40),
      configuration(arguments, 2).params, arguments.limits};
  std::vector<growth::ClaimRow> rows;
  for (const std::string& word : arguments.all("ALG"))
    std::ranges::move(rows_for(arguments, word, options), std::back_inserter(rows));
  Report report{.outcome = options.budget.halted() ? Outcome::limit : Outcome::ok,
                .text = describe(rows)};
  std::vector<JsonObject> keys;
  for (const growth::ClaimRow& row : rows) {
    keys.push_back(growth::keys_of(row));
    report.refutes = report.refutes || row.judgement == Judgement::refuted;
    const Outcome outcome = row.decisive().outcome;
    if (outcome != Outcome::ok && !is_finding(report.outcome)) report.outcome = outcome;
  }
  report.json.add("rows", keys);
  return report;
}

}  // namespace

Command growth_command() {
  return {{"growth",
           "Test the asymptotic costs that locks claim, and print a Markdown table",
           "growth mcs yang-anderson",
           {{"ALG", "Lock names or paths; or `all`; or `papers` for the cited claims",
             Option::Kind::repeated, Option::Type::lock},
            {"--effort", "The number of steps to spend on each measurement (default: 10^7)"},
            param_option("Set a parameter of every lock, as in K=3")}},
          test_claims};
}

}  // namespace adversary::command
