// `growth`: measure the costs that locks claim, as a Markdown table.
#include <fmt/core.h>

#include "apps/command/command.h"
#include "apps/experiments/growth_table.h"

namespace adversary::command {
namespace {

Report growth(const Arguments& arguments) {
  std::vector<std::string> locks = arguments.all("ALG");
  if (locks == std::vector<std::string>{"all"}) {
    locks.clear();
    for (const CatalogueEntry& entry : catalogue()) locks.emplace_back(entry.name);
  }
  Report report{.text =
                    "| Lock | Cost | Claimed | Setting | Measured | Best fit | Within claim "
                    "|\n|---|---|---|---|---|---|---|\n"};
  std::vector<JsonObject> rows;
  for (const std::string& lock : locks) {
    for (const sweep::GrowthRow& row : sweep::measure_claims(find_source(lock), arguments.limits)) {
      report.text += fmt::format("| {} | {} | {} | {} | {} | {} | {} |\n", row.algorithm, row.cost,
                                 row.claimed, row.setting, row.measured, row.fit,
                                 !row.agrees   ? "-"
                                 : *row.agrees ? "yes"
                                               : "no");
      JsonObject& keys = rows.emplace_back();
      keys.add("algorithm", row.algorithm)
          .add("cost", row.cost)
          .add("claimed", row.claimed)
          .add("setting", row.setting);
      keys.add("measured", row.measured).add("fit", row.fit).add("agrees", row.agrees);
      if (report.outcome == Outcome::ok) report.outcome = row.outcome;
    }
  }
  report.json.add("rows", rows);
  return report;
}

const Registration of_growth({"growth",
                              "Measure the costs that locks claim, as a Markdown table",
                              "growth mcs yang-anderson",
                              {{"ALG", "Names from `adversary list`, paths, or `all`",
                                Option::Kind::repeated}},
                              growth});

}  // namespace
}  // namespace adversary::command
